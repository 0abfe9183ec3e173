#pragma once

#include "distributions/poisson.h"
#include "observation/truncated.h"

namespace hiddenherd {

// Zelterman's model: a Poisson rate of 2 exp(eta), learnt only from the odds
// exp(eta) of two cases against one. Its predictions are those of the
// zero-truncated Poisson with that rate.
class Zelterman : public Truncated<Poisson> {
 public:
  static constexpr Traits traits = plain<Poisson>({1, 2}, {1});

  explicit Zelterman(const Predictors& eta)
      : Truncated({eta[0] + log_two, 0, 0}),
        log_odds_(Term::variable(eta[0], 0)) {}

  [[nodiscard]] Term log_local(const double y) const {
    return -1.0 * softplus((3 - 2 * y) * log_odds_);
  }

 protected:
  [[nodiscard]] const Term& log_odds() const { return log_odds_; }

 private:
  Term log_odds_;
};

// Chao's shares that likelihood, but lets only the ones and twos stand for
// hidden holdings: P(0) / (P(1) + P(2)) each.
class Chao : public Zelterman {
 public:
  static constexpr Traits traits = plain<Poisson>({1, 2}, {1, 2});

  using Zelterman::Zelterman;

  [[nodiscard]] Term hidden() const {
    return exp(-1.0 * (log_rate() + softplus(log_odds())));
  }
};

}  // namespace hiddenherd
