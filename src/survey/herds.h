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

// The animals whose prevalence is wanted: age classes, and each class's share.
struct AgeMix {
  AgeClasses ages;
  VectorView share;

  // The logit of the mean prevalence over herds, with its derivatives in the
  // median herd's logit of prevalence at birth and in sigma.
  [[nodiscard]] Jet<2> mean_logit(double median, double sigma) const;

  // The median herd's logit that gives this mean, or infinity if none does.
  [[nodiscard]] double median_logit(double mean, double sigma) const;
};

}  // namespace hiddenherd
