// Estimators of the hidden holdings from the frequencies alone.
#ifndef HIDDENHERD_COUNTS_ESTIMATORS_H
#define HIDDENHERD_COUNTS_ESTIMATORS_H

#include "counts/frequencies.h"

namespace hiddenherd {

enum class Estimator {
  zelterman,
  zelterman_r,
  chao,
  chao_bc,
  poisson,
  moore,
  turing,
  coverage,
  ace,
  ace1,
  jackknife1,
  jackknife2,
  ichao,
  ratio
};

enum class EstimateStatus {
  ok,
  // The estimate stands, with a caveat.
  no_ones,
  corrected_without_twos,
  // The estimate diverges: the hidden number is infinite.
  no_twos,
  no_pair_high,
  only_ones,
  only_rare_ones,
  // The estimate cannot be computed: the hidden number is NaN.
  no_pair_low,
  open_too_low,
  needs_total,
  open_within_cutoff,
  under_observed,
  few_ratios,
  unidentified
};

struct Estimate {
  EstimateStatus status = EstimateStatus::ok;
  double hidden = 0;
  double variance = 0;
  // Böhning and Del Rio Vilas give Chao's Wald interval its own variance.
  double wald_variance = variance;
  // For Zelterman's estimator, the standard error of log(lambda).
  double log_rate_error = not_a_number;
};

Estimate estimate_hidden(Estimator estimator, const Frequencies& frequencies,
                         const EstimatorOptions& options);

}  // namespace hiddenherd

#endif
