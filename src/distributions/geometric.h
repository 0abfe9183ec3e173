#pragma once

#include "distributions/distribution.h"

namespace hiddenherd {

// P(y) = mu^y / (1 + mu)^(y + 1). See Poisson for the interface.
template <class R = double>
class Geometric : public Distribution<1, R> {
 public:
  using Term = Jet<1, R>;

  HIDDENHERD_INLINE explicit Geometric(const PredictorsOf<R>& eta)
      : log_mean_(this->predictor(eta, 0)), log_spread_(softplus(log_mean_)) {}

  [[nodiscard]] HIDDENHERD_INLINE Term log_zero() const {
    return -1.0 * log_spread_;
  }

  [[nodiscard]] HIDDENHERD_INLINE Term log_probability(const R& y) const {
    return y * (log_mean_ - log_spread_) - log_spread_;
  }

  [[nodiscard]] double ratio(const double /*y*/) const {
    return log_spread_.first[0];
  }

  [[nodiscard]] HIDDENHERD_INLINE Term log_mean() const { return log_mean_; }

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
