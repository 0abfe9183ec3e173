#include "regression/fit.h"

#include <cmath>

#include "numeric/whiten.h"
#include "regression/starts.h"

namespace hiddenherd {

Solution fit_counts(const CountModel& model, CountTable& table,
                    const Penalty penalty, const int max_iterations) {
  Solution out;
  for (std::size_t k = 0; k < table.parts(); ++k) {
    out.transforms.push_back(whitening_transform(
        table.part(k), information_share(model, table, k), table.threads));
  }
  transform_design(table, out.transforms);
  const Index size = table.design.cols();
  NewtonControl control = newton_control(table);
  control.max_iterations = max_iterations;
  Likelihood likelihood(model, table, table.weight, penalty);
  Newton newton;
  for (Vector& point : distinct_starts(model, table, penalty)) {
    const NewtonStatus status = newton.maximise(likelihood, point, control);
    const double value = newton.evaluation().value;
    // Between maxima of one height, the first that converged stands.
    const double margin = (1e-7 + control.noise) *
                          (status.converged && !out.status.converged ? -1 : 1);
    if (!std::isnan(out.log_likelihood) &&
        !(value > out.log_likelihood + margin))
      continue;
    const bool started = status.iterations > 0;
    out.parameters = point;
    out.status = status;
    out.log_likelihood = value;
    out.covariance = started
                         ? newton.covariance()
                         : Matrix::Constant(size, size, not_a_number).eval();
    out.flat = started ? newton.flat_directions() : Matrix(size, 0);
  }
  if (penalty != nullptr && out.status.converged) {
    // The covariance and the log-likelihood are the model's own, there.
    Likelihood own(model, table, table.weight);
    control.max_iterations = 0;
    newton.maximise(own, out.parameters, control);
    out.log_likelihood = newton.evaluation().value;
    out.covariance = newton.covariance();
  }
  return out;
}

}  // namespace hiddenherd
