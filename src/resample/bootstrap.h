// Bootstrap replicates of the number of hidden holdings. A replicate is
// infinite where its estimate diverges, and NaN where it has none.
#pragma once

#include <cstdint>

#include "numeric/parallel.h"
#include "numeric/random.h"
#include "popsize/estimators.h"
#include "popsize/refit.h"

namespace hiddenherd {

enum class Resample { conditional, population, parametric };

struct BootstrapPlan {
  Resample resample;
  std::uint64_t seed;
  Schedule schedule;
  // The number of the first replicate, where others are made elsewhere.
  Index first = 0;

  Random stream(const Index task) const {
    return {seed, static_cast<std::uint64_t>(first + task)};
  }
};

// `out` has a row for each replicate and a column for each stratum.
void bootstrap_fit(const Analysis& analysis, const BootstrapPlan& plan,
                   Eigen::Ref<Matrix> out);

void bootstrap_estimator(const Estimator& estimator,
                         const Frequencies& frequencies,
                         const EstimatorOptions& options,
                         const BootstrapPlan& plan, Eigen::Ref<Vector> out);

}  // namespace hiddenherd
