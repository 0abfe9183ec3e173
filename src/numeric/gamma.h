// Gamma functions. The C library's lgamma() writes a global and R's may warn,
// so neither is safe on threads.
#pragma once

#include <array>

#include "numeric/log_space.h"

namespace hiddenherd {

// log Gamma(x), x > 0
double log_gamma(double x);
Jet<1> log_gamma_with_derivatives(double x);

Jet<2> log_gamma_of(const Jet<2>& a);

// The logs of upper tails: of the standard normal; of the gamma distribution of
// rate 1, at the exponential of `log_x`; and of the chi-squared distribution.
Jet<2> log_normal_tail(const Jet<2>& z);
Jet<2> log_gamma_tail(const Jet<2>& shape, const Jet<2>& log_x);
double log_chi_square_tail(double x, double df);

// log[Gamma(a + n) / (Gamma(a) a^n)], which for whole n is the sum of
// log(1 + j / a) over j < n, with derivatives in log(a). It stays accurate as
// a grows without bound, where a difference of log-gammas would not.
Jet<1> log_rising(double a, double n);

inline const std::array<double, 2048> small_log_factorials = [] {
  std::array<double, 2048> table{};
  for (std::size_t y = 2; y < table.size(); ++y) {
    table[y] = log_gamma(static_cast<double>(y) + 1);
  }
  return table;
}();

inline double log_factorial(const double y) {
  const auto whole = static_cast<int>(y < 2048 ? y : 0);
  return whole == y ? small_log_factorials[static_cast<std::size_t>(whole)]
                    : log_gamma(y + 1);
}

// NaN past the table.
template <std::ptrdiff_t Width>
HIDDENHERD_INLINE Pack<Width> log_factorial(const Pack<Width>& y) {
  using P = Pack<Width>;
  // Adding 2^52 leaves the nearest whole number in the low bits.
  const P shifted = y + 0x1p52;
  const auto whole = reinterpret_cast<typename P::Bits>(shifted.lanes) & 2047U;
  P out = 0;
#pragma GCC unroll 8
  for (int k = 0; k < Width; ++k) out.lanes[k] = small_log_factorials[whole[k]];
  const P tabled =
      P(reinterpret_cast<typename P::Reals>(whole | 0x4330000000000000U)) -
      0x1p52;
  return by_sign(0 - magnitude(y - tabled), not_a_number, out);
}

// NaN where n is too large to go term by term.
template <std::ptrdiff_t Width>
HIDDENHERD_INLINE Jet<1, Pack<Width>> log_rising(const Pack<Width>& a,
                                                 const Pack<Width>& n) {
  using P = Pack<Width>;
  const P spare = 100 - n;
  const auto terms = static_cast<int>(by_sign(spare, 0, n).greatest());
  const P inverse = 1 / a;
  P excess = 0;
  P first = 0;
  P squares = 0;
  for (int j = 1; j < terms; ++j) {
    const P step = by_sign(j - n, j, 0);
    const P share = step / (a + step);
    excess = multiply_add(step * inverse, 1 + excess, excess);
    first = first - share;
    squares = multiply_add(share, 1 - share, squares);
  }
  return {
      by_sign(spare, not_a_number, log_one_plus(excess)), {first}, {squares}};
}

template <class R>
HIDDENHERD_INLINE R log_choose(const R& n, const R& k) {
  if constexpr (!is_pack<R>) {
    if (k == 0 || k == n) return 0;
  }
  return log_factorial(n) - log_factorial(k) - log_factorial(n - k);
}

}  // namespace hiddenherd
