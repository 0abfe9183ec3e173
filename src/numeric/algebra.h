// The linear algebra types that the whole core shares.
#ifndef HIDDENHERD_NUMERIC_ALGEBRA_H
#define HIDDENHERD_NUMERIC_ALGEBRA_H

#include <Eigen/Core>

#include "numeric/constants.h"

namespace hiddenherd {

using Index = Eigen::Index;
using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;
using Integers = Eigen::VectorXi;
using Flags = Eigen::Array<bool, Eigen::Dynamic, 1>;

// Views of memory that the caller owns.
using VectorView = Eigen::Map<const Vector>;
using MatrixView = Eigen::Map<const Matrix>;
using IntegersView = Eigen::Map<const Integers>;

}  // namespace hiddenherd

#endif
