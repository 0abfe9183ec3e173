#include "popsize/refit.h"

#include <cmath>

#include "regression/identify.h"
#include "regression/starts.h"

namespace hiddenherd {
namespace {

class TiltedLikelihood final : public Likelihood {
 public:
  TiltedLikelihood(const Analysis& of, const CountTable& table,
                   const Vector& weight, const Vector& tilt)
      : Likelihood(of.model, table, weight, of.penalty), tilt_(tilt) {}

  void evaluate(const Vector& parameters, Evaluation& out) override {
    Likelihood::evaluate(parameters, out);
    if (tilt_.size() == 0) return;
    out.value += tilt_.dot(parameters);
    out.gradient += tilt_;
  }

 private:
  const Vector& tilt_;
};

}  // namespace

Vector Analysis::warm_start() const {
  return solution.flat.cols() > 0 ? starting_values(model, table)
                                  : solution.parameters;
}

RefitStart::RefitStart(const Analysis& of)
    : analysis(of), parameters_(of.warm_start()) {
  if (of.penalty != nullptr || of.solution.flat.cols() > 0 ||
      of.solution.covariance.rows() != parameters_.size())
    return;
  terms_.reserve(static_cast<std::size_t>(of.table.rows) / block_rows + 1);
  for_each_block(of.table, of.table.weight, parameters_,
                 [&](Index /*start*/, const RowBlock& block) {
                   of.model.log_likelihood(block, terms_.emplace_back());
                 });
}

void RefitStart::set(const CountTable& table, const Vector& weight,
                     const Vector& tilt, Vector& out) const {
  out = parameters_;
  if (terms_.empty() || &table != &analysis.table) return;
  Vector slope = tilt.size() > 0 ? tilt : Vector::Zero(out.size());
  Index first = 0;
  for (const TermBlock& terms : terms_) {
    add_slopes(table, weight, first, terms, slope);
    first += block_step;
  }
  const Vector step = analysis.solution.covariance.lazyProduct(slope);
  // A long step needs the solver's line search.
  if (step.norm() < 0.25) out += step;
}

Refit::Refit(const RefitStart& start, const double tolerance)
    : model_(start.analysis.model),
      start_(start),
      control_(newton_control(start.analysis.table)),
      sums_(start.analysis.incomplete.size(),
            start.analysis.solution.parameters.size()) {
  control_.tolerance = tolerance;
  control_.evaluate_last = false;
}

bool Refit::fit(const CountTable& table, const Vector& weight,
                const Vector& tilt) {
  TiltedLikelihood likelihood(start_.analysis, table, weight, tilt);
  start_.set(table, weight, tilt, parameters_);
  if (!newton_.maximise(likelihood, parameters_, control_).converged) {
    return false;
  }
  flat_ = newton_.flat_directions();
  return true;
}

const Vector& Refit::hidden(const CountTable& table, const Vector& weight,
                            const Vector& incomplete) {
  sums_.compute(model_, table, weight, parameters_);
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
