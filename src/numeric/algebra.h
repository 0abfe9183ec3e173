// The linear algebra types that the whole core shares.
#pragma once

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

template <class Dense>
Eigen::Map<const Dense> view(const Dense& of) {
  return {of.data(), of.rows(), of.cols()};
}

struct Limits {
  double lower;
  double upper;
};

}  // namespace hiddenherd
