#include "counts/refit.h"

#include <cmath>

#include "counts/identify.h"
#include "counts/likelihood.h"

namespace hiddenherd {

Vector Analysis::warm_start() const {
  return solution.flat.cols() > 0 ? starting_values(model, table)
                                  : solution.parameters;
}

Refit::Refit(const Analysis& analysis, const double tolerance)
    : model_(analysis.model),
      start_(analysis.warm_start()),
      control_(newton_control(analysis.table)),
      sums_(analysis.incomplete.size(), start_.size()) {
  control_.tolerance = tolerance;
  control_.evaluate_last = false;
}

bool Refit::fit(const CountTable& table, const Vector& weight) {
  Likelihood likelihood(model_, table, weight);
  parameters_ = start_;
  if (!newton_.maximise(likelihood, parameters_, control_).converged) {
    return false;
  }
  flat_ = newton_.flat_directions();
  return true;
}

const Vector& Refit::hidden(const CountTable& table, const Vector& weight,
                            const Vector& incomplete) {
  sums_.compute(model_, table, weight, parameters_, false);
  for (Index row = 0; flat_.cols() > 0 && row < table.rows; ++row) {
    if (!(weight[row] > 0) || !model_.stands_for_hidden(table.count[row]) ||
        identified(model_, table, parameters_, flat_, row)) {
      continue;
    }
    const double h =
        model_
            .quantity(Quantity::hidden, table.predictors(row, parameters_),
                      table.count[row], table.open[row])
            .value;
    double& sum = sums_.hidden[table.stratum[row]];
    if (h > 100) {
      sum = infinity;
    } else if (h > 1e-6 && sum != infinity &&
               predictor_drift(table, parameters_, flat_, row, 0) !=
                   Drift::none) {
      sum = not_a_number;
    }
  }
  scale_hidden(sums_, incomplete, hidden_);
  return hidden_;
}

}  // namespace hiddenherd
