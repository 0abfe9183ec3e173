// Estimators of the hidden holdings from the frequencies alone.
#pragma once

#include <string>

#include "numeric/lookup.h"
#include "popsize/frequencies.h"

namespace hiddenherd {

struct Estimate {
  // The code of a problem, which R puts into words; or empty.
  const char* problem = "";
  // Infinite where the estimate diverges, and NaN where there is none.
  double hidden = 0;
  double variance = 0;
  // Böhning and Del Rio Vilas give Chao's Wald interval its own variance.
  double wald_variance = variance;
  // For Zelterman's estimator, the standard error of log(lambda).
  double log_rate_error = not_a_number;
};

inline Estimate diverges(const char* const why) {
  return {why, infinity, not_a_number};
}

inline Estimate unknown(const char* const why) {
  return {why, not_a_number, not_a_number};
}

struct Estimator {
  Estimate (*formula)(const Statistics& of);
  // The frequencies up to this count must be known.
  double needs;
  // Whether its doubt is that of the ones and twos, whose rate new counts keep.
  bool local = false;

  Estimate operator()(const Frequencies& frequencies,
                      const EstimatorOptions& options) const;
};

// By the names that R knows them by.
const Records<Estimator>& estimators();

// The Poisson, as a regression with no covariates.
Estimate homogeneous_poisson(const Statistics& of);

// Regresses log(f[j + 1] / f[j]) on log(j + 1), weighting each ratio by the
// inverse of its variance, and carries the twos back along the line to zero.
Estimate ratio_regression(const Statistics& of);

}  // namespace hiddenherd
