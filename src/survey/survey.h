// An abattoir survey as the core sees it. Nothing here owns its memory.
#pragma once

#include <algorithm>

#include "numeric/algebra.h"
#include "numeric/elementary.h"

namespace hiddenherd {

// A logit this far out stands for a chance of exactly 0 or 1. Keeping it finite
// spares every sum its special cases, at an error of 1e-43.
inline constexpr double certain_logit = 100;

inline double bounded_logit(const double logit) {
  return std::clamp(logit, -certain_logit, certain_logit);
}

inline double odds_of(const double logit) {
  return quick_exp(bounded_logit(logit));
}

inline double logit_of(const double chance) {
  return bounded_logit(std::log(chance) - std::log1p(-chance));
}

// A prevalence P as odds, and the derivatives of logit P in logit b.
struct Prevalence {
  double odds;
  double slope;
  double curvature;
};

// Age classes as quadrature rules: class j has the nodes from start[j] up to
// start[j + 1], and at each the chance S of not yet having fallen ill.
struct AgeClasses {
  IntegersView start;
  VectorView survival;
  VectorView weight;

  // The class mean of p(a) = b S / (1 - b + b S), given the odds of b.
  [[nodiscard]] Prevalence prevalence(const Index j,
                                      const double birth_odds) const {
    if (start[j + 1] - start[j] == 1)
      return {birth_odds * survival[start[j]], 1, 0};
    double infected = 0;
    double clear = 0;
    double first = 0;
    double second = 0;
    for (Index k = start[j]; k < start[j + 1]; ++k) {
      const double odds = birth_odds * survival[k];
      const double q = 1 / (1 + odds);
      const double p = odds * q;
      infected += weight[k] * p;
      clear += weight[k] * q;
      first += weight[k] * p * q;
      second += weight[k] * p * q * (q - p);
    }
    if (infected == 0) return {0, 1, 0};
    const double slope = first / (infected * clear);
    return {infected / clear, slope,
            second / (infected * clear) - slope * slope * (clear - infected)};
  }
};

struct Survey {
  // A row for each distinct set of covariates, with columns orthonormal under
  // `share`, the proportion of animals that have it.
  MatrixView design;
  VectorView offset;
  VectorView share;
  AgeClasses ages;
  // By age class and test.
  MatrixView sensitivity;
  // By test; NaN where it is to be estimated.
  VectorView specificity;
  // For each row of the data, from zero.
  IntegersView group;
  IntegersView age;
  VectorView sampled;
  VectorView weight;
  // By row and test; NaN where the test was not used.
  MatrixView positives;

  // The parameters are these coefficients of logit b, then each test's logit of
  // a false positive.
  [[nodiscard]] Index coefficients() const { return design.cols(); }
  [[nodiscard]] Index tests() const { return specificity.size(); }

  [[nodiscard]] double link(const Index g, const Vector& parameters) const {
    return offset[g] + design.row(g).dot(parameters.head(coefficients()));
  }
};

}  // namespace hiddenherd
