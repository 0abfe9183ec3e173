// Upper tails of any base distribution, which truncation and open classes need.
#pragma once

#include "distributions/distribution.h"

namespace hiddenherd {

// The log of the probabilities' sum from `from` in steps of +1 or -1, never
// below a count of one. The distributions have one mode, so the sum can stop
// once its terms are falling and negligible. With `by_steps`, the nth term
// counts n times.
template <class Base>
HIDDENHERD_COLD typename Base::Term log_run(const Base& base, const double from,
                                            const double step,
                                            const bool by_steps = false) {
  constexpr double negligible = -42;
  auto sum = base.log_probability(from);
  double y = from + step;
  while (y >= 1) {
    const auto term =
        base.log_probability(y) + (by_steps ? std::log(y - from + 1) : 0);
    if (!(term.value - sum.value > negligible)) break;
    sum = log_sum(sum, term);
    y += step;
  }
  return sum;
}

// log P(Y >= K), for K of 1 or 2, on doubles or packs.
template <int K, class Base>
HIDDENHERD_INLINE typename Base::Term log_low_tail(const Base& base) {
  auto positive = log_complement(base.log_zero());
  if constexpr (K == 1) {
    return positive;
  } else {
    const auto one = base.log_probability(1);
    // Negative unless the difference would cancel.
    const auto margin = one.value - positive.value + 1e-3;
    if constexpr (is_pack<typename Base::Real>) {
      return log_difference(positive, one) + by_sign(margin, 0, not_a_number);
    } else {
      if (base.ratio(1) <= 0) return {-infinity};
      return margin < 0 ? log_difference(positive, one) : log_run(base, 2, 1);
    }
  }
}

// log P(Y >= k). Subtracting the counts below k is quick, but where it would
// cancel, k is far enough out for the tail's own sum to converge fast.
template <class Base>
typename Base::Term log_tail(const Base& base, const double k) {
  if (k <= 0) return {};
  if (k == 2) return log_low_tail<2>(base);
  const auto positive = log_low_tail<1>(base);
  if (k <= 1) return positive;
  if (base.ratio(k - 1) <= 0) return {-infinity};
  if (k > 32 && base.ratio(k) < 0.5) return log_run(base, k, 1);
  const auto below = log_run(base, k - 1, -1);
  return below.value - positive.value < -1e-3 ? log_difference(positive, below)
                                              : log_run(base, k, 1);
}

// log E[max(Y - k, 0)], for k of 1 or 2: the mean less the first k tails, or
// likewise its own sum where that would cancel.
template <class Base>
typename Base::Term log_surplus(const Base& base, const double k) {
  const auto first = log_tail(base, 1);
  const auto tails = k > 1 ? log_sum(first, log_tail(base, 2)) : first;
  return tails.value - base.log_mean().value < -1e-3
             ? log_difference(base.log_mean(), tails)
             : log_run(base, k + 1, 1, true);
}

// A draw of Y given Y >= k.
template <class Base>
double draw_from_tail(const Base& base, const double k, Random& random) {
  const double log_chance = log_tail(base, k).value;
  if (log_chance > -3 && base.log_mean().value > 2) {
    while (true) {
      const double y = base.draw(random);
      if (y >= k) return y;
    }
  }
  double y = k;
  double mass = quick_exp(base.log_probability(k).value - log_chance);
  double left = random.uniform() - mass;
  while (left > 0 && mass > 1e-18) {
    mass *= base.ratio(y);
    left -= mass;
    y += 1;
  }
  return y;
}

}  // namespace hiddenherd
