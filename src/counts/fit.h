// Maximum likelihood for any count model.
#ifndef HIDDENHERD_COUNTS_FIT_H
#define HIDDENHERD_COUNTS_FIT_H

#include <vector>

#include "counts/table.h"
#include "numeric/newton.h"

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

// Moves the table to working coordinates and returns the transforms.
std::vector<Matrix> whiten_table(const CountModel& model, CountTable& table);

NewtonControl newton_control(const CountTable& table);

// Leaves the table in working coordinates.
Solution fit_counts(const CountModel& model, CountTable& table,
                    int max_iterations = NewtonControl{}.max_iterations);

}  // namespace hiddenherd

#endif
