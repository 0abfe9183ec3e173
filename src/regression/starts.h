// Where the solver starts. Both functions take a table in working coordinates.
#pragma once

#include <vector>

#include "regression/penalty.h"

namespace hiddenherd {

// Roughly each row's share of the information about a predictor. Whitening
// with it keeps the Hessian well conditioned when counts or weights are huge.
Vector information_share(const CountModel& model, const CountTable& table,
                         std::size_t part);

Vector starting_values(const CountModel& model, const CountTable& table);

// That start first, then others that may lead to different local maxima.
std::vector<Vector> distinct_starts(const CountModel& model,
                                    const CountTable& table, Penalty penalty);

}  // namespace hiddenherd
