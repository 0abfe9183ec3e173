#pragma once

#include "distributions/distribution.h"

namespace hiddenherd {

template <class R = double>
class Poisson : public Distribution<1, R> {
 public:
  using Term = Jet<1, R>;
  static constexpr bool canonical = true;

  HIDDENHERD_INLINE explicit Poisson(const PredictorsOf<R>& eta)
      : log_mean_(bounded(eta[0])), mean_(quick_exp(log_mean_)) {}

  [[nodiscard]] HIDDENHERD_INLINE Term log_zero() const {
    return {-mean_, {-mean_}, {-mean_}};
  }

  [[nodiscard]] HIDDENHERD_INLINE Term log_probability(const R& y) const {
    return {y * log_mean_ - mean_ - log_factorial(y), {y - mean_}, {-mean_}};
  }

  // P(y + 1) / P(y)
  [[nodiscard]] double ratio(const double y) const { return mean_ / (y + 1); }

  [[nodiscard]] HIDDENHERD_INLINE Term log_mean() const {
    return Term::variable(log_mean_, 0);
  }

  // E[Y (Y - 1)]
  [[nodiscard]] double pair_moment() const { return mean_ * mean_; }

  double draw(Random& random) const { return random.poisson(mean_); }

 private:
  R log_mean_;
  R mean_;
};

}  // namespace hiddenherd
