#include "counts/blocks.h"

#include <algorithm>

namespace hiddenherd {
namespace {

using Column = Eigen::Matrix<double, Eigen::Dynamic, 1, Eigen::ColMajor,
                             static_cast<int>(block_rows), 1>;

Index block_size(const CountTable& table, const Index start) {
  return std::min(static_cast<Index>(block_rows), table.rows - start);
}

template <class Out>
void add_part(const CountTable& table, const std::size_t k, const Index start,
              const Vector& parameters, Out& out) {
  for (Index j = table.part_start[k]; j < table.part_start[k + 1]; ++j) {
    out += parameters[j] * table.design.col(j).segment(start, out.size());
  }
}

}  // namespace

HIDDENHERD_FLATTEN void load_block(const CountTable& table,
                                   const Vector& weight,
                                   const Vector& parameters, const Index start,
                                   RowBlock& out) {
  const Index size = block_size(table, start);
  out.size = static_cast<std::size_t>(size);
  out.count = table.count.data() + start;
  out.open = table.open.data() + start;
  out.weight = weight.data() + start;
  for (std::size_t k = 0; k < table.parts(); ++k) {
    Eigen::Map<Vector> eta(out.predictor[k].data(), size);
    eta = table.offset.col(static_cast<Index>(k)).segment(start, size);
    add_part(table, k, start, parameters, eta);
  }
}

HIDDENHERD_FLATTEN void accumulate(const CountTable& table, const Index start,
                                   const RowBlock& block,
                                   const TermBlock& terms, Evaluation& out) {
  const auto size = static_cast<Index>(block.size);
  const VectorView weight(block.weight, size);
  const auto view = [size](const BlockColumn& column) {
    return VectorView(column.data(), size);
  };
  const auto column = [&](const Index j) {
    return VectorView(table.design.col(j).data() + start, size);
  };
  Column weighted(size);
  Column scaled(size);
  out.value += weight.dot(view(terms.value));
  for (std::size_t k = 0; k < table.parts(); ++k) {
    for (Index a = table.part_start[k]; a < table.part_start[k + 1]; ++a) {
      weighted = weight.cwiseProduct(column(a));
      out.gradient[a] += weighted.dot(view(terms.first[k]));
      for (std::size_t l = 0; l <= k; ++l) {
        scaled = weighted.cwiseProduct(view(terms.second[triangle(k, l)]));
        const Index end = std::min(table.part_start[l + 1], a + 1);
        for (Index b = table.part_start[l]; b < end; ++b) {
          out.hessian(b, a) = out.hessian(a, b) += scaled.dot(column(b));
        }
      }
    }
  }
}

HIDDENHERD_FLATTEN double largest_change(const CountTable& table,
                                         const Vector& step) {
  double largest = 0;
  Column change;
  for (Index start = 0; start < table.rows;
       start += static_cast<Index>(block_rows)) {
    for (std::size_t k = 0; k < table.parts(); ++k) {
      change.setZero(block_size(table, start));
      add_part(table, k, start, step, change);
      largest = std::max(largest, change.cwiseAbs().maxCoeff());
    }
  }
  return largest;
}

}  // namespace hiddenherd
