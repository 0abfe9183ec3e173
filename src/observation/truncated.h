// An observation model says how a base distribution comes to be seen. It gives
// the distribution of one holding's count, and the hidden holdings that it
// stands for.
#pragma once

#include "distributions/tail.h"
#include "observation/traits.h"

namespace hiddenherd {

// Only counts of Lowest or more enter the likelihood.
template <class Base, int Lowest = 1>
class Truncated {
 public:
  static constexpr Traits traits = plain<Base>({Lowest}, {Lowest});
  using R = typename Base::Real;
  using Term = typename Base::Term;

  HIDDENHERD_INLINE explicit Truncated(const PredictorsOf<R>& eta)
      : base_(eta) {}

  [[nodiscard]] HIDDENHERD_INLINE Term log_probability(const R& y) const {
    return base_.log_probability(y) - log_seen();
  }

  [[nodiscard]] Term log_at_least(const double y) const {
    return y <= lowest ? Term{} : log_tail(base_, y) - log_seen();
  }

  [[nodiscard]] HIDDENHERD_INLINE Term hidden() const {
    if constexpr (Lowest == 1) {
      return odds_from_log(base_.log_zero());
    } else {
      return exp(base_.log_zero() - log_seen());
    }
  }

  [[nodiscard]] HIDDENHERD_INLINE Term log_rate() const {
    return base_.log_mean();
  }

  [[nodiscard]] HIDDENHERD_INLINE Term logit_detection() const {
    return log_tail(base_, 1) - base_.log_zero();
  }

  // From the surplus over the least count, which keeps its digits at any rate.
  [[nodiscard]] Term log_mean() const {
    return log_sum(Term{std::log(lowest)},
                   log_surplus(base_, lowest) - log_seen());
  }

  [[nodiscard]] double pair_moment() const {
    return base_.pair_moment() * std::exp(-log_seen().value);
  }

  double draw(Random& random) const {
    return draw_from_tail(base_, lowest, random);
  }

 private:
  static constexpr double lowest = Lowest;

  [[nodiscard]] HIDDENHERD_INLINE Term log_seen() const {
    return log_low_tail<Lowest>(base_);
  }

  Base base_;
};

}  // namespace hiddenherd
