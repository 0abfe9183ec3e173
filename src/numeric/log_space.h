// Arithmetic on the logarithms of probabilities, with derivatives.
#pragma once

#include <cmath>

#include "numeric/elementary.h"
#include "numeric/jet.h"

namespace hiddenherd {

// log(1 + x) for x >= 0. The library's log1p() and expm1() cost several times
// log() and exp(), so they are kept for arguments that need them.
HIDDENHERD_INLINE double log_one_plus(const double x) {
  return x < 0.01 ? std::log1p(x) : quick_log(1 + x);
}

// A probability and its complement, both to full relative precision.
struct Split {
  double part;
  double rest;
};

HIDDENHERD_INLINE Split split_from_log(const double log_part) {
  if (log_part > -0.01) {
    const double rest = -std::expm1(log_part);
    return {1 - rest, rest};
  }
  const double part = quick_exp(log_part);
  return {part, 1 - part};
}

template <std::size_t K>
HIDDENHERD_INLINE Jet<K> exp(const Jet<K>& a) {
  const double e = quick_exp(a.value);
  return chain(a, e, e, e);
}

// log(1 - e^a), a < 0
template <std::size_t K>
HIDDENHERD_INLINE Jet<K> log_complement(const Jet<K>& a) {
  const auto [part, rest] = split_from_log(a.value);
  const double odds = part / rest;
  const double value =
      part < 1e-5 ? -part * (1 + part * (0.5 + part / 3)) : quick_log(rest);
  return chain(a, value, -odds, -odds * (1 + odds));
}

// e^a / (1 - e^a), a < 0
template <std::size_t K>
HIDDENHERD_INLINE Jet<K> odds_from_log(const Jet<K>& a) {
  const auto [part, rest] = split_from_log(a.value);
  const double odds = part / rest;
  const double slope = odds * (1 + odds);
  return chain(a, odds, slope, slope * (1 + 2 * odds));
}

// log(1 + e^a)
template <std::size_t K>
HIDDENHERD_INLINE Jet<K> softplus(const Jet<K>& a) {
  const double small = quick_exp(-std::abs(a.value));
  const double large_share = 1 / (1 + small);
  const double small_share = small * large_share;
  const bool positive = a.value > 0;
  return chain(a, (positive ? a.value : 0) + log_one_plus(small),
               positive ? large_share : small_share, large_share * small_share);
}

// log(e^a + e^b)
template <std::size_t K>
HIDDENHERD_INLINE Jet<K> log_sum(const Jet<K>& a, const Jet<K>& b) {
  return a.value > b.value ? a + softplus(b - a) : b + softplus(a - b);
}

// log(e^a - e^b), b < a
template <std::size_t K>
HIDDENHERD_INLINE Jet<K> log_difference(const Jet<K>& a, const Jet<K>& b) {
  return a + log_complement(b - a);
}

}  // namespace hiddenherd
