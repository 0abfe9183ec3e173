#include <Eigen/Cholesky>

#include "numeric/interrupt.h"
#include "regression/penalty.h"

namespace hiddenherd {

void add_firth(const CountModel& model, const CountTable& table,
               const Vector& weight, const Vector& parameters,
               Evaluation& out) {
  const Index size = parameters.size();
  const auto design = table.part(0);
  // The weighted information and its two derivatives.
  Matrix each = Matrix::Zero(table.rows, 3);
  for (Index row = 0; row < table.rows; ++row) {
    if (!(weight[row] > 0) || table.open[row] ||
        !model.traits.fitted.has(table.count[row]))
      continue;
    const auto v =
        weight[row] *
        exp(model.quantity(Quantity::log_information,
                           table.predictors(row, parameters), 0, false));
    each.row(row) << v.value, v.first[0], v.second[0];
  }
  const auto cross = [](const auto& x, const Vector& diagonal) -> Matrix {
    const Matrix scaled = diagonal.asDiagonal() * x;
    return scaled.transpose().lazyProduct(x);
  };
  Matrix total = cross(design, each.col(0));
  // A direction that no holding informs stays flat, and does not fail.
  total.diagonal().array() += 1e-12 * total.trace() + 1e-100;
  const Eigen::LLT<Matrix> cholesky(total);
  if (cholesky.info() != Eigen::Success) {
    out.value = not_a_number;
    return;
  }
  const Matrix whitened =
      cholesky.matrixL().solve(design.transpose()).transpose();
  const Vector leverage = whitened.rowwise().squaredNorm();
  // Column j holds the whitened information's derivative in parameter j.
  Matrix slopes(size * size, size);
  for (Index j = 0; j < size; ++j) {
    check_interrupt();
    Matrix::Map(slopes.col(j).data(), size, size) =
        cross(whitened, each.col(1).cwiseProduct(design.col(j)));
    out.gradient[j] +=
        0.5 * each.col(1).cwiseProduct(leverage).dot(design.col(j));
  }
  out.value += cholesky.matrixLLT().diagonal().array().log().sum();
  out.hessian += 0.5 * (cross(design, each.col(2).cwiseProduct(leverage)) -
                        slopes.transpose().lazyProduct(slopes));
}

}  // namespace hiddenherd
