#pragma once

#include "distributions/binomial.h"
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

// The same where m animals are tested, each a case at odds of exp(eta). The
// odds of two cases against one are then (m - 1) / 2 times those.
class BinomialChao : public Truncated<Binomial> {
 public:
  static constexpr Traits traits = plain<Binomial>({1, 2}, {1, 2});

  explicit BinomialChao(const Predictors& eta)
      : Truncated(eta),
        log_ones_(Binomial::predictor(eta, 0) + std::log(eta[1])),
        log_odds_(Binomial::predictor(eta, 0) + std::log((eta[1] - 1) / 2)) {}

  [[nodiscard]] Term log_local(const double y) const {
    return -1.0 * softplus((3 - 2 * y) * log_odds_);
  }

  [[nodiscard]] Term hidden() const {
    return exp(-1.0 * (log_ones_ + softplus(log_odds_)));
  }

 private:
  // Against no case.
  Term log_ones_;
  Term log_odds_;
};

}  // namespace hiddenherd
