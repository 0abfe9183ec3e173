#pragma once

#include "distributions/distribution.h"

namespace hiddenherd {

// Mean mu and variance mu + mu^2 / theta; the predictors are their logarithms.
// Every term is written so that it tends smoothly to the Poisson's as theta
// grows. See Poisson for the interface.
template <class R = double>
class NegativeBinomial : public Distribution<2, R> {
 public:
  using Term = Jet<2, R>;

  // It tends to the Poisson.
  static constexpr Predictors simpler{0, 1};

  HIDDENHERD_INLINE explicit NegativeBinomial(const PredictorsOf<R>& eta)
      : log_mean_(this->predictor(eta, 0)),
        theta_(quick_exp(bounded(eta[1]))),
        log_spread_(softplus(log_mean_ - this->predictor(eta, 1))) {}

  // -theta log(1 + mu / theta)
  [[nodiscard]] HIDDENHERD_INLINE Term log_zero() const {
    const R spread = log_spread_.value;
    const R q = log_spread_.first[0];
    // spread - q, by its series where the two nearly cancel
    const R gap =
        by_sign(q - 1e-4, q * q * (0.5 + q * (1.0 / 3 + 0.25 * q)), spread - q);
    return -theta_ *
           Term{spread, {q, gap}, {log_spread_.second[0], q * q, gap - q * q}};
  }

  [[nodiscard]] HIDDENHERD_INLINE Term log_probability(const R& y) const {
    const Jet<1, R> rising = log_rising(theta_, y);
    const Term coefficient{rising.value - log_factorial(y),
                           {0, rising.first[0]},
                           {0, 0, rising.second[0]}};
    return coefficient + y * (log_mean_ - log_spread_) + log_zero();
  }

  [[nodiscard]] double ratio(const double y) const {
    return log_spread_.first[0] * (y + theta_) / (y + 1);
  }

  [[nodiscard]] HIDDENHERD_INLINE Term log_mean() const { return log_mean_; }

  [[nodiscard]] double pair_moment() const {
    return std::exp(2 * log_mean_.value) * (1 + 1 / theta_);
  }

  double draw(Random& random) const {
    return random.poisson(std::exp(log_mean_.value) * random.gamma(theta_) /
                          theta_);
  }

 private:
  Term log_mean_;
  R theta_;
  Term log_spread_;
};

}  // namespace hiddenherd
