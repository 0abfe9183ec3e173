#pragma once

#include "distributions/tail.h"
#include "observation/traits.h"

namespace hiddenherd {

// Zeros are observed. With chance omega, whose logit is the last predictor, a
// holding is free of disease; a zero hides an affected holding otherwise. See
// Truncated for the interface.
template <class Base>
class ZeroInflated {
 public:
  static constexpr Traits traits = inflated<Base>({0}, {0, 0});
  static constexpr std::size_t predictors = traits.predictors;
  using R = typename Base::Real;
  using Term = Jet<predictors, R>;

  HIDDENHERD_INLINE explicit ZeroInflated(const PredictorsOf<R>& eta)
      : base_(eta),
        logit_(
            Term::variable(bounded(eta[Base::predictors]), Base::predictors)),
        log_total_(softplus(logit_)) {}

  [[nodiscard]] HIDDENHERD_INLINE Term log_probability(const R& y) const {
    const Term zero = log_sum(logit_, widen<predictors>(base_.log_zero()));
    return by_sign(y - 0.5, zero, widen<predictors>(base_.log_probability(y))) -
           log_total_;
  }

  [[nodiscard]] Term log_at_least(const double y) const {
    return y <= 0 ? Term{} : affected(log_tail(base_, y));
  }

  [[nodiscard]] HIDDENHERD_INLINE Term hidden() const {
    return exp(-1.0 * softplus(logit_ - widen<predictors>(base_.log_zero())));
  }

  [[nodiscard]] HIDDENHERD_INLINE Term log_rate() const {
    return widen<predictors>(base_.log_mean());
  }

  [[nodiscard]] HIDDENHERD_INLINE Term logit_detection() const {
    return widen<predictors>(log_tail(base_, 1) - base_.log_zero());
  }

  [[nodiscard]] Term log_mean() const { return affected(base_.log_mean()); }

  [[nodiscard]] double pair_moment() const {
    return base_.pair_moment() * std::exp(-log_total_.value);
  }

  double draw(Random& random) const {
    const double omega = log_total_.first[Base::predictors];
    return random.uniform() < omega ? 0 : base_.draw(random);
  }

 private:
  // Multiplies by 1 - omega.
  [[nodiscard]] HIDDENHERD_INLINE Term
  affected(const typename Base::Term& log_value) const {
    return widen<predictors>(log_value) - log_total_;
  }

  Base base_;
  Term logit_;
  // -log(1 - omega)
  Term log_total_;
};

}  // namespace hiddenherd
