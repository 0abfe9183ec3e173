#include "counts/fit.h"

#include <cmath>

#include "counts/likelihood.h"
#include "counts/starts.h"
#include "numeric/whiten.h"

namespace hiddenherd {

std::vector<Matrix> whiten_table(const CountModel& model, CountTable& table) {
  std::vector<Matrix> transforms;
  for (std::size_t k = 0; k < table.parts(); ++k) {
    transforms.push_back(whitening_transform(
        table.part(k), information_share(model, table, k), table.threads));
  }
  transform_design(table, transforms);
  return transforms;
}

NewtonControl newton_control(const CountTable& table) {
  NewtonControl control;
  control.scale = table.weight.sum();
  // The likelihood's largest terms are of the order of y log y.
  control.noise = 1e-14 * (control.scale + table.weight.dot(table.count)) *
                  (1 + std::log1p(table.count.maxCoeff()));
  return control;
}

Solution fit_counts(const CountModel& model, CountTable& table,
                    const int max_iterations) {
  Solution out;
  out.transforms = whiten_table(model, table);
  const Index size = table.design.cols();
  NewtonControl control = newton_control(table);
  control.max_iterations = max_iterations;
  Likelihood likelihood(model, table, table.weight);
  Newton newton;
  for (Vector& point : distinct_starts(model, table)) {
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
  if (model.spec().firth && out.status.converged) {
    // The covariance and the log-likelihood are the model's own, there.
    const auto plain =
        make_model({model.spec().observation, model.spec().family});
    Likelihood own(*plain, table, table.weight);
    control.max_iterations = 0;
    newton.maximise(own, out.parameters, control);
    out.log_likelihood = newton.evaluation().value;
    out.covariance = newton.covariance();
  }
  return out;
}

}  // namespace hiddenherd
