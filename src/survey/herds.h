// The first of a survey's three parts: a normal herd effect on the logit of the
// prevalence at birth, in the herds that are not free of infection.
#pragma once

#include <functional>

#include "numeric/jet.h"
#include "numeric/log_sum.h"
#include "survey/survey.h"

namespace hiddenherd {

inline constexpr double root_two_pi = 2.5066282746310002;

// The herds' standard deviation is a sine of its parameter, so that 0 and this
// limit, where herds are all or nothing, are both ordinary maxima.
inline constexpr double largest_sigma = 10;

inline Jet<1> herd_sigma(const double parameter) {
  const double angle = parameter / largest_sigma;
  return {largest_sigma * std::sin(angle),
          {std::cos(angle)},
          {-std::sin(angle) / largest_sigma}};
}

// The parameter, in the sine's first quarter, that gives this sigma.
inline double spread_parameter(const double sigma) {
  return largest_sigma *
         std::asin(std::min(std::abs(sigma) / largest_sigma, 1.0));
}

// Given a herd's results: its standardised effect if it is affected, and the
// chance that it is.
struct Posterior {
  double mean = 0;
  double variance = 1;
  double affected = 1;
};

// Integrates a herd's likelihood by the trapezoid rule, which converges
// exponentially here. Its step adapts to the sharpest curvature that it meets,
// and its range to where the terms vanish. Imperfect tests can give a herd two
// modes, of which Gauss-Hermite nodes would follow only one.
class HerdIntegral {
 public:
  // given(shift, out) evaluates the herd with its logits shifted, and puts the
  // shift's derivatives in the place `spread`. `information` is a guess at the
  // curvature in the shift.
  Posterior integrate(const std::function<void(double, Evaluation&)>& given,
                      Index spread, const Jet<1>& sigma_jet, double information,
                      Evaluation& out);

 private:
  Evaluation node_;
  LogSum sum_;
};

// A prevalence and its derivatives in logit b and sigma, averaged over herds
// and over the age classes that have a `share`, starting from class `first`.
struct MeanPrevalence {
  Jet<2> infected;
  double clear;
};
MeanPrevalence mean_prevalence(const Units& ages, Index first,
                               const VectorView& share, double logit,
                               double sigma);

// The animals whose prevalence is wanted: age classes, and each class's share.
struct AgeMix {
  Units ages;
  VectorView share;

  // The logit of the mean prevalence over herds.
  [[nodiscard]] double mean_logit(double median, double sigma) const;

  // The median herd's logit that gives this mean, or infinity if none does.
  [[nodiscard]] double median_logit(double mean, double sigma) const;
};

}  // namespace hiddenherd
