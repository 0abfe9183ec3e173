// Upper tails of any base distribution, which truncation and open classes need.
#ifndef HIDDENHERD_COUNTS_TAIL_H
#define HIDDENHERD_COUNTS_TAIL_H

#include "numeric/log_space.h"
#include "numeric/random.h"

namespace hiddenherd {

// The log of the probabilities' sum from `from` in steps of +1 or -1, never
// below a count of one. The distributions have one mode, so the sum can stop
// once its terms are falling and negligible.
template <class Base>
HIDDENHERD_COLD typename Base::Term log_run(const Base& base, const double from,
                                            const double step) {
  constexpr double negligible = -42;
  auto sum = base.log_probability(from);
  double y = from + step;
  while (y >= 1) {
    const auto term = base.log_probability(y);
    if (!(term.value - sum.value > negligible)) break;
    sum = log_sum(sum, term);
    y += step;
  }
  return sum;
}

// log P(Y >= k). Subtracting the counts below k is quick, but where it would
// cancel, k is far enough out for the tail's own sum to converge fast.
template <class Base>
typename Base::Term log_tail(const Base& base, const double k) {
  if (k <= 0) return {};
  const auto positive = log_complement(base.log_zero());
  if (k <= 1) return positive;
  if (k > 32 && base.ratio(k) < 0.5) return log_run(base, k, 1);
  const auto below =
      k == 2 ? base.log_probability(1) : log_run(base, k - 1, -1);
  return below.value - positive.value < -1e-3 ? log_difference(positive, below)
                                              : log_run(base, k, 1);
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

#endif
