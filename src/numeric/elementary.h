// exp() and log() for the likelihoods' inner loops. The C library's versions
// cannot be inlined, and calling them took half of a fit's time. Both use a
// table of 128 entries and a short series (Tang 1989, ACM Transactions on
// Mathematical Software).
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "numeric/constants.h"
#include "numeric/jet.h"

namespace hiddenherd {

struct ElementaryTables {
  std::array<double, 128> power{};
  std::array<double, 128> inverse{};
  std::array<double, 128> logarithm{};

  ElementaryTables() {
    for (std::size_t j = 0; j < 128; ++j) {
      const double fraction = static_cast<double>(j) / 128;
      power[j] = std::exp2(fraction);
      inverse[j] = 1 / (1 + fraction + 1.0 / 256);
      logarithm[j] = -std::log(inverse[j]);
    }
  }
};

inline const ElementaryTables elementary_tables;

template <class To, class From>
HIDDENHERD_INLINE To same_bits(const From from) {
  static_assert(sizeof(To) == sizeof(From));
  To to;
  std::memcpy(&to, &from, sizeof to);
  return to;
}

// Relative error under 4e-16.
HIDDENHERD_INLINE double quick_exp(const double x) {
  if (!(std::abs(x) < 700)) return std::exp(x);
  // Adding 1.5 * 2^52 leaves the nearest whole number in the low bits.
  constexpr double shift = 0x1.8p52;
  const auto bits = same_bits<std::uint64_t>(x * (128 / log_two) + shift);
  const double steps = same_bits<double>(bits) - shift;
  // log(2) / 128 in two parts, the first short enough to multiply exactly.
  const double r =
      (x - steps * 0x1.62e42fefp-8) - steps * 0x1.473de6af278edp-41;
  const double r2 = r * r;
  const double series =
      r + r2 * (0.5 + r * (1.0 / 6)) + r2 * r2 * (1.0 / 24 + r * (1.0 / 120));
  const auto scale = same_bits<double>(
      same_bits<std::uint64_t>(elementary_tables.power[bits & 127U]) +
      (bits >> 7U << 52U));
  return scale + scale * series;
}

// Error under 3e-16 (1 + |log x|): absolute, not relative, near x = 1.
HIDDENHERD_INLINE double quick_log(const double x) {
  const auto bits = same_bits<std::uint64_t>(x);
  const std::uint64_t exponent = bits >> 52U;
  // Zero, subnormal, negative, infinite or NaN.
  if (exponent - 1 >= 2046) return std::log(x);
  const std::size_t j = bits >> 45U & 127U;
  const auto mantissa = same_bits<double>(bits << 12U >> 12U | 1023ULL << 52U);
  const double r = mantissa * elementary_tables.inverse[j] - 1;
  const double r2 = r * r;
  const double series = r + r2 * (r * (1.0 / 3) - 0.5) +
                        r2 * r2 * (r * 0.2 - 0.25 - r2 * (1.0 / 6));
  return (static_cast<int>(exponent) - 1023) * log_two +
         elementary_tables.logarithm[j] + series;
}

}  // namespace hiddenherd
