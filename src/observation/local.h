#pragma once

#include "distributions/binomial.h"
#include "distributions/poisson.h"
#include "observation/truncated.h"

namespace hiddenherd {

// Zelterman's model: a Poisson rate of 2 exp(eta), learnt only from the odds
// exp(eta) of two cases against one. Its predictions are those of the
// zero-truncated Poisson with that rate.
template <class R>
class Zelterman : public Truncated<Poisson<R>> {
 public:
  using Term = Jet<1, R>;
  static constexpr Traits traits = plain<Poisson<>>({1, 2}, {1});

  HIDDENHERD_INLINE explicit Zelterman(const PredictorsOf<R>& eta)
      : Truncated<Poisson<R>>({eta[0] + log_two, 0, 0}),
        log_odds_(Term::variable(eta[0], 0)) {}

  [[nodiscard]] HIDDENHERD_INLINE Term log_local(const R& y) const {
    return -1.0 * softplus((3 - 2 * y) * log_odds_);
  }

 protected:
  [[nodiscard]] const Term& log_odds() const { return log_odds_; }

 private:
  Term log_odds_;
};

// Chao's model has Zelterman's likelihood, but lets only the ones and twos
// stand for hidden holdings: P(0) / (P(1) + P(2)) each.
template <class R>
class Chao : public Zelterman<R> {
 public:
  using Term = Jet<1, R>;
  static constexpr Traits traits = plain<Poisson<>>({1, 2}, {1, 2});

  using Zelterman<R>::Zelterman;

  [[nodiscard]] HIDDENHERD_INLINE Term hidden() const {
    return exp(-1.0 * (this->log_rate() + softplus(this->log_odds())));
  }
};

// Chao's model where m animals are tested, each a case at odds of exp(eta). The
// odds of two cases against one are then (m - 1) / 2 times those.
template <class R>
class BinomialChao : public Truncated<Binomial<R>> {
 public:
  using Term = Jet<2, R>;
  static constexpr Traits traits = plain<Binomial<>>({1, 2}, {1, 2});

  HIDDENHERD_INLINE explicit BinomialChao(const PredictorsOf<R>& eta)
      : Truncated<Binomial<R>>(eta),
        log_ones_(Binomial<R>::predictor(eta, 0) + quick_log(eta[1])),
        log_odds_(Binomial<R>::predictor(eta, 0) +
                  quick_log(0.5 * (eta[1] - 1))) {}

  [[nodiscard]] HIDDENHERD_INLINE Term log_local(const R& y) const {
    return -1.0 * softplus((3 - 2 * y) * log_odds_);
  }

  [[nodiscard]] HIDDENHERD_INLINE Term hidden() const {
    return exp(-1.0 * (log_ones_ + softplus(log_odds_)));
  }

 private:
  // The logs of the chance of one case relative to that of none, and of the
  // chance of two relative to that of one.
  Term log_ones_;
  Term log_odds_;
};

}  // namespace hiddenherd
