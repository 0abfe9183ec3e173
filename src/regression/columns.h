// Sums over a block's columns, in packs.
#pragma once

#include <algorithm>
#include <array>
#include <type_traits>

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

  [[nodiscard]] Columns from(const Index j) const {
    Columns out = *this;
    out.first = (*this)[j];
    return out;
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

// Sums over a block of a term times its weight, and times the design's columns.
template <class P>
class Weighted {
 public:
  Weighted(const double* const weight, const BlockColumn& term,
           const Index rows)
      : weight_(weight), term_(term.data()), rows_(rows) {}

  [[nodiscard]] double sum() const {
    P total = 0;
    each([&](Index /*i*/, const P& factor) { total = total + factor; });
    return total.sum();
  }

  // For the first `count` columns, adds to out[j] the sum of the terms times
  // x[j], and times the column `also` if it is given.
  template <class... Also>
  void add_products(const Columns& x, const Index count, double* const out,
                    const Also*... also) const {
    by_fours(count, [&](const Index from, const auto size) {
      add_some<size>(x.from(from), out + from, also...);
    });
  }

  // For b <= a < count, adds to out[b + a * stride] the sum of the terms times
  // x[a] x[b].
  void add_squares(const Columns& x, const Index count, double* const out,
                   const Index stride) const {
    by_fours(count, [&](const Index from, const auto size) {
      add_triangle<size>(x.from(from), out + from * (stride + 1), stride);
    });
    for (Index a = 4; a < count; ++a) {
      for (Index b = 0; b + 4 <= a - a % 4; b += 4)
        add_some<4>(x.from(b), out + b + a * stride, x[a]);
    }
  }

 private:
  template <std::size_t N>
  using Size = std::integral_constant<std::size_t, N>;

  // Four columns' sums fit in the registers.
  template <class Visit>
  static void by_fours(const Index count, const Visit& visit) {
    Index j = 0;
    for (; j + 4 <= count; j += 4) visit(j, Size<4>{});
    if (count - j == 3) visit(j, Size<3>{});
    if (count - j == 2) visit(j, Size<2>{});
    if (count - j == 1) visit(j, Size<1>{});
  }

  // Calls visit(first row, weighted terms) for each pack. Where the last
  // overlaps the one before, its terms are zero.
  template <class Visit>
  void each(const Visit& visit) const {
    const auto factor = [&](const Index i) {
      return P::load(weight_ + i) * P::load(term_ + i);
    };
    const Index last = rows_ - P::width;
    Index i = 0;
    for (; i <= last; i += P::width) visit(i, factor(i));
    if (i == rows_) return;
    static constexpr std::array<double, 8> lane{0, 1, 2, 3, 4, 5, 6, 7};
    const auto repeated = static_cast<double>(i - last);
    visit(last, by_sign(P::load(lane.data()) - repeated, 0, factor(last)));
  }

  template <std::size_t N, class... Also>
  void add_some(const Columns& x, double* const out,
                const Also*... also) const {
    std::array<P, N> sums;
#pragma GCC unroll 4
    for (P& sum : sums) sum = 0;
    each([&](const Index i, const P& term) {
      const P& factor = (term * ... * P::load(also + i));
#pragma GCC unroll 4
      for (std::size_t n = 0; n < N; ++n) {
        sums[n] = multiply_add(factor, P::load(x[static_cast<Index>(n)] + i),
                               sums[n]);
      }
    });
#pragma GCC unroll 4
    for (std::size_t n = 0; n < N; ++n) out[n] += sums[n].sum();
  }

  template <std::size_t N>
  void add_triangle(const Columns& x, double* const out,
                    const Index stride) const {
    const auto each_pair = [](const auto& visit) {
#pragma GCC unroll 4
      for (std::size_t a = 0; a < N; ++a) {
#pragma GCC unroll 4
        for (std::size_t b = 0; b <= a; ++b)
          visit(static_cast<Index>(a), static_cast<Index>(b), triangle(a, b));
      }
    };
    std::array<P, triangle(N, 0)> sums;
    each_pair(
        [&](Index /*a*/, Index /*b*/, const std::size_t n) { sums[n] = 0; });
    each([&](const Index i, const P& term) {
      each_pair([&](const Index a, const Index b, const std::size_t n) {
        sums[n] =
            multiply_add(term * P::load(x[a] + i), P::load(x[b] + i), sums[n]);
      });
    });
    each_pair([&](const Index a, const Index b, const std::size_t n) {
      out[b + a * stride] += sums[n].sum();
    });
  }

  const double* weight_;
  const double* term_;
  Index rows_;
};

}  // namespace hiddenherd
HIDDENHERD_END_PACKS
