#include "numeric/whiten.h"

namespace hiddenherd {

// Modified Gram-Schmidt, repeating each column operation on the transform.
Matrix whitening_transform(Matrix x, const Vector& weight) {
  constexpr double collinear = 1e-11;
  const Vector root = weight.cwiseSqrt();
  Matrix transform = Matrix::Zero(x.cols(), x.cols());
  Index rank = 0;
  for (Index j = 0; j < x.cols(); ++j) {
    const double largest = x.col(j).cwiseAbs().maxCoeff();
    if (!(largest > 0)) continue;
    auto column = x.col(rank);
    auto recipe = transform.col(rank);
    column = x.col(j).cwiseProduct(root) * (1 / largest);
    recipe.setZero();
    recipe[j] = 1 / largest;
    const double before = column.norm();
    for (Index k = 0; k < rank; ++k) {
      const double overlap = x.col(k).dot(column);
      column -= overlap * x.col(k);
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
