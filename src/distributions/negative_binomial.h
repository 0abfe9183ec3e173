#pragma once

#include "distributions/distribution.h"

namespace hiddenherd {

// Mean mu and variance mu + mu^2 / theta; the predictors are their logarithms.
// Every term is written so that it tends smoothly to the Poisson's as theta
// grows. See Poisson for the interface.
class NegativeBinomial : public Distribution<2> {
 public:
  // It tends to the Poisson.
  static constexpr Predictors simpler{0, 1};

  explicit NegativeBinomial(const Predictors& eta)
      : log_mean_(predictor(eta, 0)),
        theta_(quick_exp(bounded(eta[1]))),
        log_spread_(softplus(log_mean_ - predictor(eta, 1))) {}

  // -theta log(1 + mu / theta)
  [[nodiscard]] Term log_zero() const {
    const double spread = log_spread_.value;
    const double q = log_spread_.first[0];
    // spread - q, by its series where the two nearly cancel
    const double gap =
        q < 1e-4 ? q * q * (0.5 + q * (1.0 / 3 + q / 4)) : spread - q;
    return -theta_ *
           Term{spread, {q, gap}, {log_spread_.second[0], q * q, gap - q * q}};
  }

  [[nodiscard]] Term log_probability(const double y) const {
    const Jet<1> rising = y > 1 ? log_rising(theta_, y) : Jet<1>{};
    const Term coefficient{rising.value - log_factorial(y),
                           {0, rising.first[0]},
                           {0, 0, rising.second[0]}};
    return coefficient + y * (log_mean_ - log_spread_) + log_zero();
  }

  [[nodiscard]] double ratio(const double y) const {
    return log_spread_.first[0] * (y + theta_) / (y + 1);
  }

  [[nodiscard]] Term log_mean() const { return log_mean_; }

  [[nodiscard]] double pair_moment() const {
    return std::exp(2 * log_mean_.value) * (1 + 1 / theta_);
  }

  double draw(Random& random) const {
    return random.poisson(std::exp(log_mean_.value) * random.gamma(theta_) /
                          theta_);
  }

 private:
  Term log_mean_;
  double theta_;
  Term log_spread_;
};

}  // namespace hiddenherd
