#pragma once

#include "distributions/distribution.h"

namespace hiddenherd {

// The predictors are the logit of an animal's chance of being a case, and the
// known number of animals tested.
template <class R = double>
class Binomial : public Distribution<2, R> {
 public:
  using Term = Jet<2, R>;
  static constexpr bool canonical = true;

  HIDDENHERD_INLINE explicit Binomial(const PredictorsOf<R>& eta)
      : tested_(eta[1]),
        log_case_(-1.0 * softplus(-1.0 * this->predictor(eta, 0))),
        log_clear_(-1.0 * softplus(this->predictor(eta, 0))) {}

  [[nodiscard]] HIDDENHERD_INLINE Term log_zero() const {
    return tested_ * log_clear_;
  }

  [[nodiscard]] HIDDENHERD_INLINE Term log_probability(const R& y) const {
    // On packs, log_choose() is NaN there.
    if constexpr (!is_pack<R>) {
      if (y > tested_) return {-infinity};
    }
    return y * log_case_ + (tested_ - y) * log_clear_ + log_choose(tested_, y);
  }

  [[nodiscard]] double ratio(const double y) const {
    return std::max(tested_ - y, 0.0) / (y + 1) *
           std::exp(log_case_.value - log_clear_.value);
  }

  [[nodiscard]] HIDDENHERD_INLINE Term log_mean() const {
    return log_case_ + std::log(tested_);
  }

  [[nodiscard]] double pair_moment() const {
    return tested_ * (tested_ - 1) * std::exp(2 * log_case_.value);
  }

  double draw(Random& random) const {
    return random.binomial(tested_, std::exp(log_case_.value));
  }

 private:
  R tested_;
  Term log_case_;
  Term log_clear_;
};

}  // namespace hiddenherd
