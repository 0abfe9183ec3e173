#pragma once

#include "numeric/parallel.h"
#include "popsize/refit.h"

namespace hiddenherd {

// The exact fit without one holding of each distinct row.
struct Deletions {
  Vector hidden;
  // A column for each row; NaN where the deletion leaves a parameter without
  // an estimate.
  Matrix parameters;
};

// The analysis has one stratum.
Deletions delete_each(const Analysis& analysis, const Schedule& schedule);

// One holding's share of the information, tr(V I_i). The shares sum to the
// number of parameters, and for a canonical link are glm()'s hat values.
double leverage(const CountModel& model, const CountTable& table,
                const Solution& solution, Index row);

}  // namespace hiddenherd
