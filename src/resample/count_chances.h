// New counts for a fit's rows, many times over. Each row's chances of its
// first few counts are worked out once, so most draws are a few comparisons.
#pragma once

#include <array>
#include <vector>

#include "numeric/random.h"
#include "popsize/frequencies.h"
#include "popsize/refit.h"

namespace hiddenherd {

class CountChances {
 public:
  // Counts from `open_from` up form an open class.
  CountChances(const Analysis& analysis, double open_from);

  // One holding's count, or `open_from` if it is that or more.
  double draw(const Index row, Random& random) const {
    const Cumulative& below = rows_[static_cast<std::size_t>(row)];
    if (below.back() == 0) return draw_from_model(row, random);
    const std::uint64_t bits = random.bits();
    const auto u = static_cast<std::uint32_t>(bits >> 32U);
    if (u > below.back()) return draw_past_table(row, Random::as_uniform(bits));
    int passed = 0;
#pragma GCC unroll 8
    for (const std::uint32_t each : below) passed += static_cast<int>(u > each);
    return std::min(lowest_ + passed, open_from_);
  }

  // Appends the classes of this many holdings.
  void draw(Index row, double holdings, Random& random, Frequencies& out) const;

 private:
  static constexpr std::size_t tabled = 8;
  // P(Y <= y) from the lowest count up, in fixed point; zeros if the row is not
  // tabled.
  using Cumulative = std::array<std::uint32_t, tabled>;

  [[nodiscard]] Predictors predictors(Index row) const;
  [[nodiscard]] Cumulative tabulate_row(Index row) const;
  double draw_from_model(Index row, Random& random) const;
  [[nodiscard]] double draw_past_table(Index row, double uniform) const;

  const Analysis& analysis_;
  double lowest_;
  double open_from_;
  std::vector<Cumulative> rows_;
};

}  // namespace hiddenherd
