#include "numeric/sparse_factor.h"

#include <Eigen/OrderingMethods>
#include <utility>

#include "numeric/interrupt.h"

namespace hiddenherd {

SparseFactor::SparseFactor(const Sparse& pattern)
    : parent_(Places::Constant(pattern.rows(), -1)),
      start_(Places::Zero(pattern.rows() + 1)),
      diagonal_(pattern.rows()) {
  const Index size = pattern.rows();
  if (size == 0) return;
  Eigen::PermutationMatrix<Eigen::Dynamic> inverse;
  Eigen::AMDOrdering<int>()(pattern.selfadjointView<Eigen::Lower>(), inverse);
  order_ = inverse.inverse();
  const Sparse upper = reordered(pattern);
  // Row k of L has an entry in each column on the tree's paths from the
  // entries of row k of A up to k.
  Places seen(size);
  for (Index k = 0; k < size; ++k) {
    if (k % 64 == 63) check_interrupt();
    seen[k] = k;
    for (Sparse::InnerIterator entry(upper, k); entry; ++entry) {
      for (Index j = entry.row(); seen[j] != k; j = parent_[j]) {
        if (parent_[j] < 0) parent_[j] = k;
        ++start_[j + 1];
        seen[j] = k;
      }
    }
  }
  for (Index j = 0; j < size; ++j) start_[j + 1] += start_[j];
  row_.resize(start_[size]);
  value_.resize(start_[size]);
}

Sparse SparseFactor::reordered(const Sparse& matrix) const {
  Sparse out(matrix.rows(), matrix.cols());
  out.selfadjointView<Eigen::Upper>() =
      matrix.selfadjointView<Eigen::Lower>().twistedBy(order_);
  return out;
}

void SparseFactor::subtract(const Index column, const Index end,
                            const double multiple, Vector& x) const {
  for (Index at = start_[column]; at < end; ++at)
    x[row_[at]] -= multiple * value_[at];
}

// Each row of L solves a triangular system in the rows above it.
void SparseFactor::factorise(const Sparse& matrix) {
  const Index size = matrix.rows();
  const Sparse upper = reordered(matrix);
  Vector x = Vector::Zero(size);
  Places end = start_;
  Places seen(size);
  // From `first` on, the row's columns, each before its parent.
  Places columns(size);
  for (Index k = 0; k < size; ++k) {
    Index first = size;
    seen[k] = k;
    for (Sparse::InnerIterator entry(upper, k); entry; ++entry) {
      x[entry.row()] = entry.value();
      Index length = 0;
      for (Index j = entry.row(); seen[j] != k; j = parent_[j]) {
        columns[length++] = j;
        seen[j] = k;
      }
      while (length > 0) columns[--first] = columns[--length];
    }
    if (size - first > 64) check_interrupt();
    diagonal_[k] = std::exchange(x[k], 0);
    for (; first < size; ++first) {
      const Index j = columns[first];
      const double own = std::exchange(x[j], 0);
      subtract(j, end[j], own, x);
      row_[end[j]] = static_cast<int>(k);
      value_[end[j]] = own / diagonal_[j];
      diagonal_[k] -= own * value_[end[j]++];
    }
  }
}

void SparseFactor::substitute_back(Vector& x) const {
  for (Index j = x.size() - 1; j >= 0; --j) {
    double rest = x[j];
    for (Index at = start_[j]; at < start_[j + 1]; ++at)
      rest -= value_[at] * x[row_[at]];
    x[j] = rest;
  }
}

Matrix SparseFactor::solve(const Matrix& right) const {
  Matrix out(right.rows(), right.cols());
  Vector x;
  for (Index column = 0; column < right.cols(); ++column) {
    check_interrupt();
    x = order_ * right.col(column);
    for (Index j = 0; j < x.size(); ++j) subtract(j, start_[j + 1], x[j], x);
    x.array() /= diagonal_.array();
    substitute_back(x);
    out.col(column) = order_.transpose() * x;
  }
  return out;
}

Vector SparseFactor::correlate(const Vector& noise) const {
  Vector x = noise.cwiseQuotient(diagonal_.cwiseSqrt());
  substitute_back(x);
  return order_.transpose() * x;
}

}  // namespace hiddenherd
