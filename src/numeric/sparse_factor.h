// The factorisation P A P' = L D L' of a sparse symmetric matrix. Eigen's
// SimplicialLDLT does the same, but cannot be interrupted, and with crossed
// random effects one factorisation may take a minute.
#pragma once

#include <Eigen/SparseCore>

#include "numeric/algebra.h"

namespace hiddenherd {

using Sparse = Eigen::SparseMatrix<double>;

// Only the lower triangle of A is read.
class SparseFactor {
 public:
  // Orders the rows so that L stays sparse, and finds the pattern of L.
  explicit SparseFactor(const Sparse& pattern);

  // The matrix has the pattern that the constructor was given.
  void factorise(const Sparse& matrix);

  [[nodiscard]] Matrix solve(const Matrix& right) const;
  [[nodiscard]] double log_determinant() const {
    return diagonal_.array().log().sum();
  }

  // Turns standard normal draws into draws whose precision is A.
  [[nodiscard]] Vector correlate(const Vector& noise) const;

 private:
  using Places = Eigen::Matrix<Index, Eigen::Dynamic, 1>;

  // The upper triangle of P A P'.
  [[nodiscard]] Sparse reordered(const Sparse& matrix) const;
  // Subtracts from x a multiple of a column of L, as far as the entry `end`.
  void subtract(Index column, Index end, double multiple, Vector& x) const;
  // Solves L' y = x in place.
  void substitute_back(Vector& x) const;

  Eigen::PermutationMatrix<Eigen::Dynamic> order_;
  // The elimination tree: the first row below the diagonal in each column of L.
  Places parent_;
  // L by columns, without its diagonal of ones.
  Places start_;
  Integers row_;
  Vector value_;
  Vector diagonal_;
};

}  // namespace hiddenherd
