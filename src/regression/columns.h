// Sums over a block's columns, in packs.
#pragma once

#include <algorithm>
#include <array>

#include "numeric/pack.h"
#include "regression/table.h"

HIDDENHERD_BEGIN_PACKS
namespace hiddenherd {

// The design's columns from one on, in the block that begins at a row.
struct Columns {
  const double* first;
  Index stride;
  Index rows;

  Columns(const CountTable& table, const Index start, const Index column)
      : first(table.design.data() + column * table.design.rows() + start),
        stride(table.design.rows()),
        rows(table.block_size(start)) {}

  [[nodiscard]] const double* operator[](const Index j) const {
    return first + j * stride;
  }
};

// Calls take(i, pack) with the sum of factor[j] x[j] over `count` columns, for
// the pack that begins at row i. Four packs at a time do not wait on each
// other.
template <class P, class Take>
void combine(const Columns& x, const double* const factor, const Index count,
             const Take& take) {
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

}  // namespace hiddenherd
HIDDENHERD_END_PACKS
