#include "numeric/whiten.h"

#include <algorithm>
#include <cmath>

namespace hiddenherd {
namespace {

// A square matrix with the same inner products between columns as the weighted
// and scaled x. Householder reflections fold in one cache-sized block at a
// time, so a tall x is read once and never copied.
Matrix fold_rows(const Eigen::Ref<const Matrix>& x, const Vector& weight,
                 const Vector& scale) {
  constexpr Index most = 256;
  Matrix triangle = Matrix::Zero(x.cols(), x.cols());
  Matrix block(most, x.cols());
  Vector root(most);
  for (Index first = 0; first < x.rows(); first += most) {
    const Index size = std::min(most, x.rows() - first);
    const auto rows = [&](const Index j) { return block.col(j).head(size); };
    root.head(size) = weight.segment(first, size).cwiseSqrt();
    for (Index j = 0; j < x.cols(); ++j) {
      rows(j) = (scale[j] * x.col(j).segment(first, size))
                    .cwiseProduct(root.head(size));
    }
    for (Index j = 0; j < x.cols(); ++j) {
      const double below = rows(j).squaredNorm();
      if (!(below > 1e-280)) continue;
      const double corner = triangle(j, j);
      const double length =
          std::copysign(std::sqrt(corner * corner + below), corner);
      const double head = corner + length;
      for (Index k = j + 1; k < x.cols(); ++k) {
        const double share =
            (head * triangle(j, k) + rows(j).dot(rows(k))) / (head * length);
        triangle(j, k) -= share * head;
        rows(k) -= share * rows(j);
      }
      triangle(j, j) = -length;
    }
  }
  return triangle;
}

}  // namespace

// Modified Gram-Schmidt, repeating each column operation on the transform.
Matrix whitening_transform(const Eigen::Ref<const Matrix>& x,
                           const Vector& weight) {
  constexpr double collinear = 1e-11;
  Vector scale(x.cols());
  for (Index j = 0; j < x.cols(); ++j) {
    const double largest = x.col(j).cwiseAbs().maxCoeff();
    scale[j] = largest > 1e-300 ? 1 / largest : 0;
  }
  Matrix folded = fold_rows(x, weight, scale);
  Matrix transform = Matrix::Zero(x.cols(), x.cols());
  Index rank = 0;
  for (Index j = 0; j < x.cols(); ++j) {
    auto column = folded.col(rank);
    auto recipe = transform.col(rank);
    column = folded.col(j);
    recipe.setZero();
    recipe[j] = scale[j];
    const double before = column.norm();
    for (Index k = 0; k < rank; ++k) {
      const double overlap = folded.col(k).dot(column);
      column -= overlap * folded.col(k);
      recipe -= overlap * transform.col(k);
    }
    const double after = column.norm();
    if (!(after > collinear * before)) continue;
    column *= 1 / after;
    recipe *= 1 / after;
    ++rank;
  }
  return transform.leftCols(rank);
}

}  // namespace hiddenherd
