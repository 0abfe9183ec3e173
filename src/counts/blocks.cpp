#include "counts/blocks.h"

#include <algorithm>
#include <type_traits>

namespace hiddenherd {
namespace {

Index block_size(const CountTable& table, const Index start) {
  return std::min(static_cast<Index>(block_rows), table.rows - start);
}

// Eight running sums keep the adders busy; Eigen's dot() keeps four.
constexpr Index lanes = 8;
using Lanes = Eigen::Array<double, lanes, 1>;

Eigen::Map<const Lanes> at(const double* const from) {
  return Eigen::Map<const Lanes>(from);
}

double dot(const double* const a, const double* const b, const Index size) {
  Lanes sums = Lanes::Zero();
  Index i = 0;
  for (; i + lanes <= size; i += lanes) sums += at(a + i) * at(b + i);
  double sum = sums.sum();
  for (; i < size; ++i) sum += a[i] * b[i];
  return sum;
}

// Sets `product` to a b, and returns its dot product with c.
double multiply_and_dot(const double* const a, const double* const b,
                        BlockColumn& product, const double* const c,
                        const Index size) {
  double* const out = product.data();
  Lanes sums = Lanes::Zero();
  Index i = 0;
  for (; i + lanes <= size; i += lanes) {
    const Lanes each = at(a + i) * at(b + i);
    Eigen::Map<Lanes>(out + i) = each;
    sums += each * at(c + i);
  }
  double sum = sums.sum();
  for (; i < size; ++i) sum += (out[i] = a[i] * b[i]) * c[i];
  return sum;
}

// Calls take(i, values) with one predictor's x'parameters at row start + i, for
// eight rows at a time and then for the odd ones singly.
template <class Take>
void combine(const CountTable& table, const std::size_t k, const Index start,
             const Vector& parameters, const Take& take) {
  const Index size = block_size(table, start);
  const auto run = [&](auto sums, const Index i) {
    using Rows = decltype(sums);
    for (Index j = table.part_start[k]; j < table.part_start[k + 1]; ++j) {
      sums += parameters[j] * Rows::Map(&table.design.coeffRef(start + i, j));
    }
    take(i, sums);
  };
  Index i = 0;
  for (; i + lanes <= size; i += lanes) run(Lanes::Zero().eval(), i);
  for (; i < size; ++i) run(Eigen::Array<double, 1, 1>::Zero().eval(), i);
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
    const double* const offset =
        table.offset.col(static_cast<Index>(k)).data() + start;
    combine(table, k, start, parameters, [&](const Index i, const auto& sums) {
      using Rows = std::decay_t<decltype(sums)>;
      Rows::Map(out.predictor[k].data() + i) = sums + Rows::Map(offset + i);
    });
  }
}

HIDDENHERD_FLATTEN void accumulate(const CountTable& table,
                                   const Vector& weights, const Index start,
                                   const TermBlock& terms, Evaluation& out) {
  const Index size = block_size(table, start);
  const double* const weight = weights.data() + start;
  const auto column = [&](const Index j) {
    return table.design.col(j).data() + start;
  };
  BlockColumn weighted;
  BlockColumn scaled;
  out.value += dot(weight, terms.value.data(), size);
  for (std::size_t k = 0; k < table.parts(); ++k) {
    for (Index a = table.part_start[k]; a < table.part_start[k + 1]; ++a) {
      out.gradient[a] += multiply_and_dot(weight, column(a), weighted,
                                          terms.first[k].data(), size);
      for (std::size_t l = 0; l <= k; ++l) {
        const Index first = table.part_start[l];
        const Index end = std::min(table.part_start[l + 1], a + 1);
        for (Index b = first; b < end; ++b) {
          out.hessian(b, a) = out.hessian(a, b) +=
              b == first ? multiply_and_dot(weighted.data(),
                                            terms.second[triangle(k, l)].data(),
                                            scaled, column(b), size)
                         : dot(scaled.data(), column(b), size);
        }
      }
    }
  }
}

HIDDENHERD_FLATTEN double largest_change(const CountTable& table,
                                         const Vector& step) {
  double largest = 0;
  for (Index start = 0; start < table.rows;
       start += static_cast<Index>(block_rows)) {
    for (std::size_t k = 0; k < table.parts(); ++k) {
      combine(table, k, start, step, [&](Index /*i*/, const auto& change) {
        largest = std::max(largest, change.abs().maxCoeff());
      });
    }
  }
  return largest;
}

}  // namespace hiddenherd
