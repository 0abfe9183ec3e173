// A normal herd effect on the logit of prevalence.
#pragma once

#include <functional>

#include "numeric/newton.h"
#include "survey/survey.h"

namespace hiddenherd {

// The herd's standardised effect, given its results.
struct Posterior {
  double mean = 0;
  double variance = 1;
};

// Integrates a herd's likelihood by the trapezoid rule, which converges
// exponentially here. Its step adapts to the sharpest curvature that it meets,
// and its range to where the terms vanish. Imperfect tests can give a herd two
// modes, of which Gauss-Hermite nodes would follow only one.
class HerdIntegral {
 public:
  // given(shift, out) evaluates the herd with its logits shifted. The last
  // derivative is in that shift, and in `out` it is in sigma. `information` is
  // a guess at the curvature in the shift.
  Posterior integrate(const std::function<void(double, Evaluation&)>& given,
                      double sigma, double information, Evaluation& out);

 private:
  Evaluation node_;
  Vector centre_;
};

// A prevalence and its derivatives in logit b and sigma, averaged over herds
// and over the age classes that have a `share`, starting from class `first`.
struct MeanPrevalence {
  Jet<2> infected;
  double clear;
};
MeanPrevalence mean_prevalence(const AgeClasses& ages, Index first,
                               const VectorView& share, double logit,
                               double sigma);

// Relates the median herd's logit of b to the *mean logit*: that which, with no
// herd effect, would give the population the mean prevalence over herds.
struct HerdMean {
  AgeClasses ages;
  VectorView share;

  // The logit at which herds of spread `to` match those of spread `from`.
  [[nodiscard]] double match(double logit, double from, double to) const;
};

// A likelihood in which a combination of the coefficients stands for a mean
// logit, at one fixed value. A slice along it then holds the mean prevalence.
class AtMeanLogit final : public Objective {
 public:
  AtMeanLogit(Objective& whole, const HerdMean& mean, const Vector& combination,
              const double logit)
      : whole_(whole),
        mean_(mean),
        direction_(combination / combination.squaredNorm()),
        logit_(logit) {}

  void evaluate(const Vector& point, Evaluation& out) override;

  [[nodiscard]] double step_length(const Vector& step) const override {
    return whole_.step_length(step);
  }

 private:
  Objective& whole_;
  const HerdMean& mean_;
  Vector direction_;
  double logit_;
};

}  // namespace hiddenherd
