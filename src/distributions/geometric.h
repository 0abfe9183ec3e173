#pragma once

#include "distributions/distribution.h"

namespace hiddenherd {

// P(y) = mu^y / (1 + mu)^(y + 1). See Poisson for the interface.
class Geometric : public Distribution<1> {
 public:
  explicit Geometric(const Predictors& eta)
      : log_mean_(predictor(eta, 0)), log_spread_(softplus(log_mean_)) {}

  [[nodiscard]] Term log_zero() const { return -1.0 * log_spread_; }

  [[nodiscard]] Term log_probability(const double y) const {
    return y * (log_mean_ - log_spread_) - log_spread_;
  }

  [[nodiscard]] double ratio(const double /*y*/) const {
    return log_spread_.first[0];
  }

  [[nodiscard]] Term log_mean() const { return log_mean_; }

  [[nodiscard]] double pair_moment() const {
    return 2 * std::exp(2 * log_mean_.value);
  }

  double draw(Random& random) const {
    return std::floor(-std::log(random.uniform()) /
                      std::log1p(std::exp(-log_mean_.value)));
  }

 private:
  Term log_mean_;
  Term log_spread_;
};

}  // namespace hiddenherd
