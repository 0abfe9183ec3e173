// A prevalence survey as the core sees it.
#pragma once

#include <algorithm>

#include "numeric/algebra.h"
#include "numeric/elementary.h"
#include "numeric/jet.h"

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

// The herds' standard deviation is a sine of its parameter, so that 0 and this
// limit, where herds are all or nothing, are both ordinary maxima.
inline constexpr double largest_sigma = 10;

inline Jet<1> herd_sigma(const double parameter) {
  const double angle = parameter / largest_sigma;
  return {largest_sigma * std::sin(angle),
          {std::cos(angle)},
          {-std::sin(angle) / largest_sigma}};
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
  // The tests whose sensitivity is estimated. That given is a first guess.
  Integers estimated{};
  // A validation study's positives and animals, in a row for each accuracy.
  Matrix validation{};
  // Each row's herd, from zero, if there is a herd effect.
  Integers herd{};

  // The parameters are these coefficients of logit b; the accuracies, which are
  // each test's logit of a false positive and then the logits of the estimated
  // sensitivities; and that of any herd_sigma().
  [[nodiscard]] Index coefficients() const { return design.cols(); }
  [[nodiscard]] Index tests() const { return specificity.size(); }
  [[nodiscard]] Index accuracies() const { return tests() + estimated.size(); }
  [[nodiscard]] bool has_herds() const { return herd.size() > 0; }
  [[nodiscard]] Index size() const {
    return coefficients() + accuracies() + (has_herds() ? 1 : 0);
  }

  // The place of a test's sensitivity among the accuracies, or -1.
  [[nodiscard]] Index sensitivity_place(const Index test) const {
    for (Index k = 0; k < estimated.size(); ++k) {
      if (estimated[k] == test) return tests() + k;
    }
    return -1;
  }

  [[nodiscard]] double sensitivity_at(const Index row, const Index test,
                                      const Vector& parameters) const {
    const Index place = sensitivity_place(test);
    return place < 0 ? sensitivity(age[row], test)
                     : 1 / (1 + odds_of(-parameters[coefficients() + place]));
  }

  [[nodiscard]] double link(const Index g, const Vector& parameters) const {
    return offset[g] + design.row(g).dot(parameters.head(coefficients()));
  }
};

}  // namespace hiddenherd
