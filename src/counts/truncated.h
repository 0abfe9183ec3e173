// An observation model says how a base distribution comes to be seen. It gives
// the distribution of one holding's count, and the hidden holdings that it
// stands for.
#ifndef HIDDENHERD_COUNTS_TRUNCATED_H
#define HIDDENHERD_COUNTS_TRUNCATED_H

#include "counts/predictors.h"
#include "counts/tail.h"

namespace hiddenherd {

// Only counts of Lowest or more enter the likelihood.
template <class Base, int Lowest = 1>
class Truncated {
 public:
  static constexpr std::size_t predictors = Base::predictors;
  static constexpr double lowest = Lowest;
  using Term = Jet<predictors>;

  explicit Truncated(const Predictors& eta) : base_(eta) {}

  static bool in_likelihood(const double y) { return y >= lowest; }
  static bool stands_for_hidden(const double y) { return y >= lowest; }

  [[nodiscard]] Term log_probability(const double y) const {
    return base_.log_probability(y) - log_seen();
  }

  [[nodiscard]] Term log_at_least(const double y) const {
    return y <= lowest ? Term{} : log_tail(base_, y) - log_seen();
  }

  [[nodiscard]] Term hidden(const double /*y*/) const {
    if constexpr (Lowest == 1) return odds_from_log(base_.log_zero());
    return exp(base_.log_zero() - log_seen());
  }

  [[nodiscard]] Term log_rate() const { return base_.log_mean(); }

  [[nodiscard]] Term logit_detection() const {
    return log_tail(base_, 1) - base_.log_zero();
  }

  // E[Y | Y >= k] = mu + (variance / mu) k P(k | Y >= k), which does not
  // cancel at small mu as the textbook form does.
  [[nodiscard]] Term log_mean() const {
    return log_sum(
        base_.log_mean(),
        base_.log_spread() + log_probability(lowest) + std::log(lowest));
  }

  [[nodiscard]] double pair_moment() const {
    return base_.pair_moment() * std::exp(-log_seen().value);
  }

  double draw(Random& random) const {
    return draw_from_tail(base_, lowest, random);
  }

 private:
  [[nodiscard]] Term log_seen() const { return log_tail(base_, lowest); }

  Base base_;
};

}  // namespace hiddenherd

#endif
