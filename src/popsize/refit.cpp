#include "popsize/refit.h"

#include <cmath>

#include "regression/identify.h"
#include "regression/starts.h"

namespace hiddenherd {
namespace {

class RefitLikelihood final : public Likelihood {
 public:
  RefitLikelihood(const RefitStart& start, const CountTable& table,
                  const Vector& weight)
      : Likelihood(start.analysis.model, table, weight, start.analysis.penalty),
        start_(start) {}

  void evaluate(const Vector& parameters, Evaluation& out) override {
    if (start_.analysis.penalty != nullptr ||
        &table() != &start_.analysis.table || parameters != start_.parameters) {
      Likelihood::evaluate(parameters, out);
      return;
    }
    out.reset(parameters.size());
    Index first = 0;
    for (const TermBlock& terms : start_.terms) {
      accumulate(table(), weight(), first, terms, out);
      first += block_step;
    }
  }

 private:
  const RefitStart& start_;
};

}  // namespace

Vector Analysis::warm_start() const {
  return solution.flat.cols() > 0 ? starting_values(model, table)
                                  : solution.parameters;
}

RefitStart::RefitStart(const Analysis& of)
    : analysis(of), parameters(of.warm_start()) {
  terms.reserve(static_cast<std::size_t>(of.table.rows) / block_rows + 1);
  for_each_block(of.table, of.table.weight, parameters,
                 [&](Index /*start*/, const RowBlock& block) {
                   of.model.log_likelihood(block, terms.emplace_back());
                 });
}

Refit::Refit(const RefitStart& start, const double tolerance)
    : model_(start.analysis.model),
      start_(start),
      control_(newton_control(start.analysis.table)),
      sums_(start.analysis.incomplete.size(), start.parameters.size()) {
  control_.tolerance = tolerance;
  control_.evaluate_last = false;
}

bool Refit::fit(const CountTable& table, const Vector& weight) {
  RefitLikelihood likelihood(start_, table, weight);
  parameters_ = start_.parameters;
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
    if (!(weight[row] > 0) || !model_.traits.hiding.has(table.count[row]) ||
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
