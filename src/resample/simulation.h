// The frequency estimators on populations with a known mixture of rates.
#pragma once

#include <cstdint>
#include <vector>

#include "numeric/algebra.h"
#include "numeric/parallel.h"
#include "popsize/estimators.h"

namespace hiddenherd {

struct Scenario {
  double population;
  Vector rates;
  Vector shares;
};

// For each population; the estimates by estimator first.
struct Simulated {
  Vector observed;
  std::vector<std::vector<Estimate>> estimates;
};

Simulated simulate_scenario(const Scenario& scenario,
                            const std::vector<Estimator>& estimators,
                            const EstimatorOptions& options, Index replicates,
                            std::uint64_t seed, const Schedule& schedule);

}  // namespace hiddenherd
