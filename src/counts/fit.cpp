#include "counts/fit.h"

#include <algorithm>
#include <cmath>

#include "counts/likelihood.h"
#include "numeric/whiten.h"

namespace hiddenherd {
namespace {

// Roughly each row's share of the information about a predictor. Whitening
// with it keeps the Hessian well conditioned when counts or weights are huge.
Vector information_share(const CountModel& model, const CountTable& table,
                         const std::size_t part) {
  Vector share = table.weight * (1 / table.weight.sum());
  if (part == 0 && !model.spec().local()) {
    share.array() *= table.count.array().max(1);
  }
  return share;
}

// A first guess at each row's count predictor.
Vector count_target(const CountModel& model, const CountTable& table) {
  const auto count = table.count.array();
  if (model.spec().local()) {
    const double ones = (count == 1).select(table.weight, 0).sum();
    const double twos = (count == 2).select(table.weight, 0).sum();
    return Vector::Constant(table.rows, std::log((twos + 0.5) / (ones + 0.5)));
  }
  const auto guess = [&](const double y) {
    return std::log(std::max(y - model.lowest(), 0.0) + 0.4);
  };
  const Vector small = Vector::LinSpaced(32, 0, 31).unaryExpr(guess);
  return count.unaryExpr([&](const double y) {
    return y < 32 ? small[static_cast<Index>(y)] : guess(y);
  });
}

}  // namespace

std::vector<Matrix> whiten_table(const CountModel& model, CountTable& table) {
  std::vector<Matrix> transforms;
  for (std::size_t k = 0; k < table.parts(); ++k) {
    transforms.push_back(
        whitening_transform(table.part(k), information_share(model, table, k)));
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

// The columns are orthonormal, so least squares is a projection.
Vector starting_values(const CountModel& model, const CountTable& table) {
  Vector start(table.design.cols());
  for (std::size_t k = 0; k < table.parts(); ++k) {
    Vector target = -table.offset.col(static_cast<Index>(k));
    if (k == 0) target += count_target(model, table);
    target.array() *= information_share(model, table, k).array();
    for (Index j = table.part_start[k]; j < table.part_start[k + 1]; ++j) {
      start[j] = table.design.col(j).dot(target);
    }
  }
  return start;
}

Solution fit_counts(const CountModel& model, CountTable& table,
                    const int max_iterations) {
  Solution out;
  out.transforms = whiten_table(model, table);
  out.parameters = starting_values(model, table);
  NewtonControl control = newton_control(table);
  control.max_iterations = max_iterations;
  Likelihood likelihood(model, table, table.weight);
  Newton newton;
  out.status = newton.maximise(likelihood, out.parameters, control);
  out.log_likelihood = newton.evaluation().value;
  const Index size = out.parameters.size();
  const bool started = out.status.iterations > 0;
  out.covariance = started ? newton.covariance()
                           : Matrix::Constant(size, size, not_a_number).eval();
  out.flat = started ? newton.flat_directions() : Matrix(size, 0);
  return out;
}

}  // namespace hiddenherd
