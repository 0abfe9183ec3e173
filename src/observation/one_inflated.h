#pragma once

#include "distributions/tail.h"
#include "observation/traits.h"

namespace hiddenherd {

enum class Among { observed, population };

// With chance omega, whose logit is the last predictor, a holding has one case
// whatever its rate. Either way that adds a mass E at one to the positive
// counts, P(y) = (E [y = 1] + p_y) / (E + 1 - p_0): E is the odds of omega
// among the population, and those odds times 1 - p_0 among the observed. See
// Truncated for the interface.
template <class Base, Among Whom>
class OneInflated {
 public:
  static constexpr Traits traits = inflated<Base>({1}, {1});
  static constexpr std::size_t predictors = traits.predictors;
  using R = typename Base::Real;
  using Term = Jet<predictors, R>;

  HIDDENHERD_INLINE explicit OneInflated(const PredictorsOf<R>& eta)
      : base_(eta),
        log_positive_(wide(log_low_tail<1>(base_))),
        log_excess_(
            Term::variable(bounded(eta[Base::predictors]), Base::predictors) +
            (Whom == Among::observed ? log_positive_ : Term{})),
        log_total_(log_sum(log_excess_, log_positive_)) {}

  [[nodiscard]] HIDDENHERD_INLINE Term log_probability(const R& y) const {
    const Term own = wide(base_.log_probability(y));
    return by_sign(magnitude(y - 1) - 0.5, log_sum(log_excess_, own), own) -
           log_total_;
  }

  [[nodiscard]] Term log_at_least(const double y) const {
    return y <= 1 ? Term{} : wide(log_tail(base_, y)) - log_total_;
  }

  [[nodiscard]] HIDDENHERD_INLINE Term hidden() const {
    return exp(-1.0 * logit_detection());
  }

  [[nodiscard]] HIDDENHERD_INLINE Term log_rate() const {
    return wide(base_.log_mean());
  }

  [[nodiscard]] HIDDENHERD_INLINE Term logit_detection() const {
    return (Whom == Among::observed ? log_positive_ : log_total_) -
           wide(base_.log_zero());
  }

  [[nodiscard]] Term log_mean() const {
    return log_sum(log_excess_, log_rate()) - log_total_;
  }

  [[nodiscard]] double pair_moment() const {
    return base_.pair_moment() * std::exp(-log_total_.value);
  }

  double draw(Random& random) const {
    const double excess = quick_exp(log_excess_.value - log_total_.value);
    return random.uniform() < excess ? 1 : draw_from_tail(base_, 1, random);
  }

 private:
  HIDDENHERD_INLINE static Term wide(const typename Base::Term& term) {
    return widen<predictors>(term);
  }

  Base base_;
  Term log_positive_;
  Term log_excess_;
  Term log_total_;
};

}  // namespace hiddenherd
