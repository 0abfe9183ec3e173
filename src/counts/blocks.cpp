#include "counts/blocks.h"

#include <algorithm>

#include "numeric/pack.h"

namespace hiddenherd {
namespace {

Index block_size(const CountTable& table, const Index start) {
  return std::min(static_cast<Index>(block_rows), table.rows - start);
}

// A block of a table's design, or some neighbouring columns of it.
struct Columns {
  const double* first;
  Index stride;
  Index rows;

  Columns(const CountTable& table, const Index start, const Index column)
      : first(table.design.data() + column * table.design.rows() + start),
        stride(table.design.rows()),
        rows(block_size(table, start)) {}

  [[nodiscard]] const double* operator[](const Index j) const {
    return first + j * stride;
  }
};

// Calls take(i, pack) with one predictor's x'parameters from row start + i.
// Four packs at a time share each parameter, and do not wait on each other.
template <class P, class Take>
void combine(const CountTable& table, const std::size_t k, const Index start,
             const Vector& parameters, const Take& take) {
  const Columns x(table, start, table.part_start[k]);
  const double* const factor = parameters.data() + table.part_start[k];
  const Index count = table.part_size(k);
  for (Index i = 0; i < x.rows; i += 4 * P::width) {
    std::array<Index, 4> at;
    std::array<P, 4> sums;
#pragma GCC unroll 4
    for (std::size_t n = 0; n < 4; ++n) {
      at[n] = std::min(i + static_cast<Index>(n) * P::width, x.rows - P::width);
      sums[n] = 0;
    }
    for (Index j = 0; j < count; ++j) {
#pragma GCC unroll 4
      for (std::size_t n = 0; n < 4; ++n) {
        sums[n] = multiply_add(factor[j], P::load(x[j] + at[n]), sums[n]);
      }
    }
#pragma GCC unroll 4
    for (std::size_t n = 0; n < 4; ++n) take(at[n], sums[n]);
  }
}

// A column of a block in the order of each_pack(), with zeros where the last
// pack overlaps, so that sums count no row twice.
template <class P>
class Factors {
 public:
  // The products of a and b.
  Factors(const double* const a, const double* const b, const Index rows)
      : rows_(rows) {
    P* next = packs_.data();
    each_pack<P>(rows, [&](const Index i) {
      *next++ = P::load(a + i) * P::load(b + i);
    });
    if (rows % P::width == 0) return;
    static constexpr std::array<double, 8> lane{0, 1, 2, 3, 4, 5, 6, 7};
    const auto repeated = static_cast<double>(P::width - rows % P::width);
    next[-1] = by_sign(P::load(lane.data()) - repeated, 0, next[-1]);
  }

  [[nodiscard]] double sum() const {
    P total = 0;
    const P* next = packs_.data();
    each_pack<P>(rows_, [&](Index /*i*/) { total = total + *next++; });
    return total.sum();
  }

  // For the first `count` columns, adds to out[j] the sum of the factors times
  // x[j], and times the column `also` if it is given.
  template <class... Also>
  void add_products(const Columns& x, const Index count, double* const out,
                    const Also*... also) const {
    Index j = 0;
    for (; j + 4 <= count; j += 4) add_some<4>(x, j, out, also...);
    if (count - j == 3) add_some<3>(x, j, out, also...);
    if (count - j == 2) add_some<2>(x, j, out, also...);
    if (count - j == 1) add_some<1>(x, j, out, also...);
  }

 private:
  template <std::size_t N, class... Also>
  void add_some(const Columns& x, const Index from, double* const out,
                const Also*... also) const {
    std::array<P, N> sums;
#pragma GCC unroll 4
    for (P& each : sums) each = 0;
    const P* next = packs_.data();
    each_pack<P>(rows_, [&](const Index i) {
      const P factor = (*next++ * ... * P::load(also + i));
#pragma GCC unroll 4
      for (std::size_t n = 0; n < N; ++n) {
        sums[n] = multiply_add(
            factor, P::load(x[from + static_cast<Index>(n)] + i), sums[n]);
      }
    });
#pragma GCC unroll 4
    for (std::size_t n = 0; n < N; ++n) {
      out[from + static_cast<Index>(n)] += sums[n].sum();
    }
  }

  std::array<P, block_rows / static_cast<std::size_t>(P::width)> packs_;
  Index rows_;
};

}  // namespace

void load_block(const CountTable& table, const Vector& weight,
                const Vector& parameters, const Index start, RowBlock& out) {
  const Index size = block_size(table, start);
  out.size = static_cast<std::size_t>(size);
  out.count = table.count.data() + start;
  out.open = table.open.data() + start;
  out.weight = weight.data() + start;
  with_packs(size, [&](const auto tag) {
    using P = typename decltype(tag)::Type;
    for (std::size_t k = 0; k < table.parts(); ++k) {
      const double* const offset =
          table.offset.col(static_cast<Index>(k)).data() + start;
      double* const predictor = out.predictor[k].data();
      combine<P>(table, k, start, parameters, [&](const Index i, const P& sum) {
        (sum + P::load(offset + i)).store(predictor + i);
      });
    }
  });
}

void add_slopes(const CountTable& table, const Vector& weights,
                const Index start, const TermBlock& terms,
                Eigen::Ref<Vector> out) {
  const Index size = block_size(table, start);
  with_packs(size, [&](const auto tag) {
    using P = typename decltype(tag)::Type;
    for (std::size_t k = 0; k < table.parts(); ++k) {
      const Index first = table.part_start[k];
      Factors<P>(weights.data() + start, terms.first[k].data(), size)
          .add_products(Columns(table, start, first), table.part_size(k),
                        out.data() + first);
    }
  });
}

void accumulate(const CountTable& table, const Vector& weights,
                const Index start, const TermBlock& terms, Evaluation& out) {
  add_slopes(table, weights, start, terms, out.gradient);
  const Columns all(table, start, 0);
  const double* const weight = weights.data() + start;
  with_packs(all.rows, [&](const auto tag) {
    using P = typename decltype(tag)::Type;
    out.value += Factors<P>(weight, terms.value.data(), all.rows).sum();
    for (std::size_t k = 0; k < table.parts(); ++k) {
      for (std::size_t l = 0; l <= k; ++l) {
        const Factors<P> curvature(weight, terms.second[triangle(k, l)].data(),
                                   all.rows);
        const Index first = table.part_start[l];
        const Columns x(table, start, first);
        for (Index a = table.part_start[k]; a < table.part_start[k + 1]; ++a) {
          curvature.add_products(
              x, std::min(table.part_start[l + 1], a + 1) - first,
              out.hessian.col(a).data() + first, all[a]);
        }
      }
    }
  });
  // Only the upper triangle was summed.
  for (Index a = 0; a < out.hessian.cols(); ++a) {
    for (Index b = 0; b < a; ++b) out.hessian(a, b) = out.hessian(b, a);
  }
}

double largest_change(const CountTable& table, const Vector& step) {
  double largest = 0;
  for (Index start = 0; start < table.rows;
       start += static_cast<Index>(block_rows)) {
    with_packs(block_size(table, start), [&](const auto tag) {
      using P = typename decltype(tag)::Type;
      P most = largest;
      for (std::size_t k = 0; k < table.parts(); ++k) {
        combine<P>(table, k, start, step, [&](Index /*i*/, const P& change) {
          most = larger(most, magnitude(change));
        });
      }
      largest = most.greatest();
    });
  }
  return largest;
}

}  // namespace hiddenherd
