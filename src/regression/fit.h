// Maximum likelihood for any count model.
#pragma once

#include <vector>

#include "regression/likelihood.h"

namespace hiddenherd {

// A fit in working coordinates, where each predictor's columns have been
// multiplied by its transform. Variances formed there do not suffer from
// badly scaled covariates.
struct Solution {
  std::vector<Matrix> transforms;
  Vector parameters;
  Matrix covariance;
  Matrix flat;
  double log_likelihood = not_a_number;
  NewtonStatus status;
};

// Leaves the table in working coordinates.
Solution fit_counts(const CountModel& model, CountTable& table,
                    Penalty penalty = nullptr,
                    int max_iterations = NewtonControl{}.max_iterations);

}  // namespace hiddenherd
