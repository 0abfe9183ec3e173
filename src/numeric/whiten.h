#pragma once

#include "numeric/algebra.h"

namespace hiddenherd {

// A matrix T for which the columns of x T are orthonormal under the weights.
// Fitting on x T makes results independent of the covariates' units. Columns
// are taken from the left, as glm() takes them, and one that depends on those
// before it gets a row of zeros and no column. Eigen's pivoting QR would
// choose by size instead.
Matrix whitening_transform(const Eigen::Ref<const Matrix>& x,
                           const Vector& weight, int threads = 1);

}  // namespace hiddenherd
