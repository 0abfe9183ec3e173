// The fitted frequencies keep the total holdings and cases, so with a = count
// they differ from (f_0, f_a, f_a+1) by d (1, -(a + 1), a). Each d fixes the
// f_0 for which it is the fit, which leaves one equation for a limit.
#include "popsize/bounded.h"

#include <cmath>

#include "numeric/roots.h"

namespace hiddenherd {
namespace {

// A cell's share of G^2 / 2.
double misfit(const double seen, const double change) {
  return seen > 0 ? change - seen * std::log1p(change / seen) : change;
}

}  // namespace

Limits bounded_limits(const Pair& pair, const double factor, const double z) {
  if (std::isnan(pair.low + pair.high + factor))
    return {not_a_number, not_a_number};
  const double a = pair.count;
  // `high` is the fitted f_a+1, which may be far smaller than d's rounding.
  const auto zeros = [&](const double d, const double high) {
    const double low = std::max(pair.low - (a + 1) * d, 0.0);
    return factor * (a == 1 ? 0.5 : 2.0 / 9) * low * std::pow(low / high, a) -
           d;
  };
  const auto two_cells = [&](const double d, const double high) {
    return misfit(zeros(d, high), d) + misfit(pair.low, -(a + 1) * d);
  };
  Limits out{0, infinity};
  if (pair.low > 0 && factor > 0) {
    const auto at = [&](const double d) { return zeros(d, pair.high + a * d); };
    const double most = pair.low / (a + 1);
    const double none =
        find_crossing(at, 0, at(0), most, most, 1e-12 * most).at;
    const Crossing lower = profile_limit(
        [&](const double d) {
          return -two_cells(d, pair.high + a * d) - misfit(pair.high, a * d);
        },
        0, 0, z, std::min(none / 2, 1.0), none);
    if (lower.found == Crossing::Found::root)
      out.lower = std::max(at(lower.at), 0.0);
  }
  if (pair.high > 0) {
    // The search is in x = log(f_a+1 / fitted).
    const auto shift = [&](const double x) {
      return pair.high * std::expm1(-x) / a;
    };
    const Crossing upper = profile_limit(
        [&](const double x) {
          return -two_cells(shift(x), pair.high * std::exp(-x)) -
                 pair.high * (std::expm1(-x) + x);
        },
        0, 0, z, 1 / std::sqrt(1 + pair.high), 100);
    if (upper.found != Crossing::Found::bound) {
      out.upper = zeros(shift(upper.at), pair.high * std::exp(-upper.at));
    }
  }
  return out;
}

// The variance is H + H^2 (4 / f_1 + 1 / f_2), with H = factor f_1^2 / (2 f_2).
Pair equivalent_pair(const double hidden, const double variance,
                     const double factor) {
  const double relative = std::max(variance - hidden, 0.0) / hidden / hidden;
  const double ones =
      (2 + std::sqrt(4 + 2 * hidden / factor * relative)) / relative;
  return {ones, factor * ones * ones / (2 * hidden)};
}

}  // namespace hiddenherd
