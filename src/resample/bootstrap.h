// Bootstrap replicates of the number of hidden holdings. A replicate is
// infinite where its estimate diverges, and NaN where it has none.
#pragma once

#include <cstdint>

#include "numeric/parallel.h"
#include "popsize/estimators.h"
#include "popsize/refit.h"

namespace hiddenherd {

enum class Resample { conditional, population, parametric };

struct BootstrapPlan {
  Resample resample;
  std::uint64_t seed;
  Schedule schedule;
};

// `out` has a row for each replicate and a column for each stratum.
void bootstrap_fit(const Analysis& analysis, const BootstrapPlan& plan,
                   Eigen::Ref<Matrix> out);

void bootstrap_estimator(const Estimator& estimator,
                         const Frequencies& frequencies,
                         const EstimatorOptions& options,
                         const BootstrapPlan& plan, Eigen::Ref<Vector> out);

}  // namespace hiddenherd
