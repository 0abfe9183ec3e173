#include "popsize/frequencies.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace hiddenherd {

Frequencies tabulate(Frequencies classes, const double total_cases) {
  std::sort(classes.begin(), classes.end(),
            [](const CountClass& a, const CountClass& b) {
              return std::tie(a.count, a.open) < std::tie(b.count, b.open);
            });
  Frequencies out;
  double least_cases = 0;
  double open_holdings = 0;
  for (const CountClass& each : classes) {
    if (!(each.holdings > 0)) continue;
    least_cases += each.count * each.holdings;
    if (each.open) open_holdings += each.holdings;
    if (!out.empty() && out.back().count == each.count &&
        out.back().open == each.open) {
      out.back().holdings += each.holdings;
    } else {
      out.push_back(each);
    }
  }
  for (CountClass& each : out) {
    each.mean_cases =
        each.count +
        (each.open ? (total_cases - least_cases) / open_holdings : 0);
  }
  return out;
}

// Written in the slopes, the variance has no large terms that cancel.
double multinomial_variance(const Frequencies& classes,
                            const std::vector<double>& slopes,
                            const double hidden) {
  double observed = 0;
  double sum = 0;
  double squares = 0;
  for (std::size_t j = 0; j < classes.size(); ++j) {
    observed += classes[j].holdings;
    sum += slopes[j] * classes[j].holdings;
    squares += slopes[j] * slopes[j] * classes[j].holdings;
  }
  return std::max(squares + (hidden * (observed + 2 * sum) - sum * sum) /
                                (observed + hidden),
                  0.0);
}

std::array<double, Statistics::size> Statistics::contribution(
    const CountClass& of, const double cutoff) {
  const double y = of.count;
  const double is_rare = y <= cutoff ? 1 : 0;
  return {1,
          y == 1 ? 1.0 : 0.0,
          y == 2 ? 1.0 : 0.0,
          y == 3 ? 1.0 : 0.0,
          y == 4 ? 1.0 : 0.0,
          std::isnan(of.mean_cases) ? y : of.mean_cases,
          is_rare,
          is_rare * y,
          is_rare * y * (y - 1)};
}

Statistics::Statistics(const Frequencies& frequencies,
                       const EstimatorOptions& given)
    : classes(frequencies), options(given) {
  std::array<double, size> sums{};
  for (const CountClass& each : frequencies) {
    if (!(each.holdings > 0)) continue;
    const auto added = contribution(each, options.cutoff);
    for (std::size_t k = 0; k < size; ++k) sums[k] += each.holdings * added[k];
    if (each.count == options.pair) pair_low += each.holdings;
    if (each.count == options.pair + 1) pair_high += each.holdings;
    if (each.open) first_open = std::min(first_open, each.count);
    if (std::isnan(each.mean_cases)) cases_known = false;
  }
  std::size_t k = 0;
  for (Term* const statistic : {&observed, &ones, &twos, &threes, &fours,
                                &cases, &rare, &rare_cases, &rare_pairs}) {
    *statistic = Term::variable(sums[k], k);
    ++k;
  }
}

}  // namespace hiddenherd
