// The frequency estimators on populations with a known mixture of rates.
#ifndef HIDDENHERD_COUNTS_SIMULATION_H
#define HIDDENHERD_COUNTS_SIMULATION_H

#include <cstdint>
#include <vector>

#include "counts/estimators.h"
#include "numeric/algebra.h"
#include "numeric/parallel.h"

namespace hiddenherd {

struct Scenario {
  double population;
  Vector rates;
  Vector shares;
};

// A row for each population, and but for `observed` a column for each
// estimator.
struct Simulated {
  Vector observed;
  Matrix hidden;
  Matrix variance;
  Matrix wald_variance;
};

Simulated simulate_scenario(const Scenario& scenario,
                            const std::vector<Estimator>& estimators,
                            const EstimatorOptions& options, Index replicates,
                            std::uint64_t seed, const Schedule& schedule);

}  // namespace hiddenherd

#endif
