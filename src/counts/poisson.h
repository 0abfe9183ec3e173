// A base distribution gives, as functions of its linear predictors, the few
// things below. Truncation, censoring and inflation are built on them.
#ifndef HIDDENHERD_COUNTS_POISSON_H
#define HIDDENHERD_COUNTS_POISSON_H

#include "counts/predictors.h"
#include "numeric/elementary.h"
#include "numeric/gamma.h"
#include "numeric/random.h"

namespace hiddenherd {

class Poisson {
 public:
  static constexpr std::size_t predictors = 1;
  using Term = Jet<predictors>;

  explicit Poisson(const Predictors& eta)
      : log_mean_(bounded(eta[0])), mean_(quick_exp(log_mean_)) {}

  [[nodiscard]] Term log_zero() const { return {-mean_, {-mean_}, {-mean_}}; }

  [[nodiscard]] Term log_probability(const double y) const {
    return {y * log_mean_ - mean_ - log_factorial(y), {y - mean_}, {-mean_}};
  }

  // P(y + 1) / P(y)
  [[nodiscard]] double ratio(const double y) const { return mean_ / (y + 1); }

  [[nodiscard]] Term log_mean() const { return Term::variable(log_mean_, 0); }

  // log(variance / mean)
  [[nodiscard]] static Term log_spread() { return {}; }

  // E[Y (Y - 1)]
  [[nodiscard]] double pair_moment() const { return mean_ * mean_; }

  double draw(Random& random) const { return random.poisson(mean_); }

 private:
  double log_mean_;
  double mean_;
};

}  // namespace hiddenherd

#endif
