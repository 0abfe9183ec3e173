// Arithmetic on the logarithms of probabilities, with derivatives. On packs,
// each function passes a NaN on, which is how a lane asks to be worked out
// alone.
#pragma once

#include <cmath>

#include "numeric/elementary.h"
#include "numeric/jet.h"
#include "numeric/pack_elementary.h"

namespace hiddenherd {

// log(1 + x) for x >= 0. The library's log1p() and expm1() cost several times
// log() and exp(), so they are kept for arguments that need them.
HIDDENHERD_INLINE double log_one_plus(const double x) {
  return x < 0.01 ? std::log1p(x) : quick_log(1 + x);
}

// The second term puts back what the addition rounded away.
template <std::ptrdiff_t Width>
HIDDENHERD_INLINE Pack<Width> log_one_plus(const Pack<Width>& x) {
  const Pack<Width> sum = 1 + x;
  return logarithm(sum) + (x - (sum - 1)) * (1 / sum);
}

// A probability and its complement, both to full relative precision.
template <class R>
struct Split {
  R part;
  R rest;

  [[nodiscard]] HIDDENHERD_INLINE R log_rest() const {
    if constexpr (is_pack<R>) {
      return logarithm(rest) + (1 - rest - part);
    } else {
      return part < 1e-5 ? -part * (1 + part * (0.5 + part / 3))
                         : quick_log(rest);
    }
  }
};

HIDDENHERD_INLINE Split<double> split_from_log(const double log_part) {
  if (log_part > -0.01) {
    const double rest = -std::expm1(log_part);
    return {1 - rest, rest};
  }
  const double part = quick_exp(log_part);
  return {part, 1 - part};
}

template <std::ptrdiff_t Width>
HIDDENHERD_INLINE Split<Pack<Width>> split_from_log(
    const Pack<Width>& log_part) {
  return {quick_exp(log_part),
          by_sign(log_part + 600, 1, -exponential(log_part).less_one)};
}

template <std::size_t K>
Jet<K> logarithm(const Jet<K>& a) {
  return chain(a, std::log(a.value), 1 / a.value, -1 / (a.value * a.value));
}

template <std::size_t K, class R>
HIDDENHERD_INLINE Jet<K, R> exp(const Jet<K, R>& a) {
  const R e = quick_exp(a.value);
  return chain(a, e, e, e);
}

// log(1 - e^a), a < 0
template <std::size_t K, class R>
HIDDENHERD_INLINE Jet<K, R> log_complement(const Jet<K, R>& a) {
  const Split<R> split = split_from_log(a.value);
  const R odds = split.part / split.rest;
  return chain(a, split.log_rest(), -odds, -odds * (1 + odds));
}

// e^a / (1 - e^a), a < 0
template <std::size_t K, class R>
HIDDENHERD_INLINE Jet<K, R> odds_from_log(const Jet<K, R>& a) {
  const Split<R> split = split_from_log(a.value);
  const R odds = split.part / split.rest;
  const R slope = odds * (1 + odds);
  return chain(a, odds, slope, slope * (1 + 2 * odds));
}

// The shares of e^a and of 1 in their sum, and the sum's log less that of the
// larger.
template <class R>
struct Shares {
  R own;
  R other;
  R log_excess;

  HIDDENHERD_INLINE explicit Shares(const R& a) {
    const R small = quick_exp(-magnitude(a));
    const R large_share = 1 / (1 + small);
    const R small_share = small * large_share;
    own = by_sign(a, small_share, large_share);
    other = by_sign(a, large_share, small_share);
    log_excess = log_one_plus(small);
  }
};

// log(1 + e^a)
template <std::size_t K, class R>
HIDDENHERD_INLINE Jet<K, R> softplus(const Jet<K, R>& a) {
  const Shares<R> of(a.value);
  return chain(a, by_sign(a.value, 0, a.value) + of.log_excess, of.own,
               of.own * of.other);
}

// log(e^a + e^b)
template <std::size_t K, class R>
HIDDENHERD_INLINE Jet<K, R> log_sum(const Jet<K, R>& a, const Jet<K, R>& b) {
  const Jet<K, R> gap = a - b;
  const Shares<R> of(gap.value);
  Jet<K, R> out = blend(of.own, a, of.other, b);
  out.value = by_sign(gap.value, b.value, a.value) + of.log_excess;
  add_outer(out, of.own * of.other, gap, gap);
  return out;
}

// log(e^a - e^b), b < a
template <std::size_t K, class R>
HIDDENHERD_INLINE Jet<K, R> log_difference(const Jet<K, R>& a,
                                           const Jet<K, R>& b) {
  return a + log_complement(b - a);
}

}  // namespace hiddenherd
