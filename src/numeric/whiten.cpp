#include "numeric/whiten.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "numeric/interrupt.h"
#include "numeric/pack.h"
#include "numeric/pieces.h"

HIDDENHERD_BEGIN_PACKS
namespace hiddenherd {
namespace {

constexpr Index most = 256;

// Householder reflections fold a block's rows into a triangle. The block's
// length is a multiple of 32.
template <class P>
void reflect(Matrix& block, Matrix& triangle) {
  const Index size = block.rows();
  const auto dot = [&](const double* const a, const double* const b) {
    std::array<P, 4> sums{0, 0, 0, 0};
    for (Index i = 0; i < size;) {
#pragma GCC unroll 4
      for (P& sum : sums) {
        sum = multiply_add(P::load(a + i), P::load(b + i), sum);
        i += P::width;
      }
    }
    return (sums[0] + sums[1] + (sums[2] + sums[3])).sum();
  };
  for (Index j = 0; j < block.cols(); ++j) {
    if (j % 64 == 63) check_interrupt();
    const double* const pivot = block.col(j).data();
    const double below = dot(pivot, pivot);
    if (!(below > 1e-280)) continue;
    const double corner = triangle(j, j);
    const double length =
        std::copysign(std::sqrt(corner * corner + below), corner);
    const double head = corner + length;
    for (Index k = j + 1; k < block.cols(); ++k) {
      double* const other = block.col(k).data();
      const double share =
          (head * triangle(j, k) + dot(pivot, other)) / (head * length);
      triangle(j, k) -= share * head;
      for (Index i = 0; i < size; i += P::width) {
        multiply_add(-share, P::load(pivot + i), P::load(other + i))
            .store(other + i);
      }
    }
    triangle(j, j) = -length;
  }
}

// A square matrix with the same inner products between columns as the weighted
// and scaled x. It takes in one cache-sized block at a time, so a tall x is
// read once and never copied.
Matrix fold_rows(const Eigen::Ref<const Matrix>& x,
                 const Eigen::Ref<const Vector>& weight, const Vector& scale) {
  Matrix triangle = Matrix::Zero(x.cols(), x.cols());
  Matrix block;
  Vector root;
  for (Index first = 0; first < x.rows(); first += most) {
    if (first > 0) check_interrupt();
    const Index size = std::min(most, x.rows() - first);
    block.resize((size + 31) / 32 * 32, x.cols());
    block.bottomRows(block.rows() - size).setZero();
    root = weight.segment(first, size).cwiseSqrt();
    for (Index j = 0; j < x.cols(); ++j) {
      block.col(j).head(size) =
          (scale[j] * x.col(j).segment(first, size)).cwiseProduct(root);
    }
    with_packs(block.rows(), [&](const auto tag) {
      reflect<typename decltype(tag)::Type>(block, triangle);
    });
  }
  return triangle;
}

// Each piece is folded, and then their triangles are.
Matrix fold_pieces(const Eigen::Ref<const Matrix>& x, const Vector& weight,
                   const Vector& scale, const int threads) {
  const std::vector<Matrix> each =
      map_pieces(x.rows(), threads, [&](const Index first, const Index end) {
        return fold_rows(x.middleRows(first, end - first),
                         weight.segment(first, end - first), scale);
      });
  if (each.size() == 1) return each.front();
  Matrix stack(static_cast<Index>(each.size()) * x.cols(), x.cols());
  Index row = 0;
  for (const Matrix& triangle : each) {
    stack.middleRows(row, x.cols()) = triangle;
    row += x.cols();
  }
  return fold_rows(stack, Vector::Ones(row), Vector::Ones(x.cols()));
}

}  // namespace

// Modified Gram-Schmidt, repeating each column operation on the transform.
Matrix whitening_transform(const Eigen::Ref<const Matrix>& x,
                           const Vector& weight, const int threads) {
  constexpr double collinear = 1e-11;
  Vector scale(x.cols());
  for (Index j = 0; j < x.cols(); ++j) {
    const double largest = x.col(j).cwiseAbs().maxCoeff();
    scale[j] = largest > 1e-300 ? 1 / largest : 0;
  }
  Matrix folded = fold_pieces(x, weight, scale, threads);
  Matrix transform = Matrix::Zero(x.cols(), x.cols());
  Index rank = 0;
  for (Index j = 0; j < x.cols(); ++j) {
    if (j % 64 == 63) check_interrupt();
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
HIDDENHERD_END_PACKS
