#include "popsize/control.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "numeric/roots.h"

namespace hiddenherd {
namespace {

// The parameter m is the ratio 2 f_2 / f_1 that a period with no control would
// have, and x is its logarithm, which is sought within this far of zero.
constexpr double furthest = 25;

class Windows {
 public:
  Windows(const std::vector<Watched>& holdings, const double heterogeneity)
      : holdings_(holdings), spread_(1 + heterogeneity) {}

  struct Sums {
    double log_likelihood = 0;
    double score = 0;
    double information = 0;
    // The holdings that would have had one or two cases with no control.
    double low = 0;
  };

  // With q = min(m v / (1 + v), 1), the odds of two cases against one are
  // m w / (1 - q r), for a window w and a rest r.
  [[nodiscard]] Sums at(const double x) const {
    const double m = std::exp(x);
    const double q = std::min(m * (1 - 1 / spread_), 1.0);
    Sums out;
    for (const auto& [w, r, ones, twos] : holdings_) {
      const double odds = m * w / (1 - q * r);
      const double two = odds / (1 + odds);
      const double slope = q < 1 ? 1 / (1 - q * r) : 1;
      out.log_likelihood += (twos > 0 ? twos * std::log(odds) : 0) -
                            (ones + twos) * std::log1p(odds);
      out.score += (twos - (ones + twos) * two) * slope;
      out.information += (ones + twos) * two * (1 - two) * slope * slope;
      const double quiet =
          std::exp(q > 0 ? m / q * std::log1p(-q * r) : -m * r);
      out.low += (ones + twos) * quiet * (1 + m * (w + r)) / (1 + odds);
    }
    return out;
  }

  // The hidden holdings for each one that has one or two cases.
  [[nodiscard]] double odds_hidden(const double x) const {
    return spread_ / (std::exp(x) * (1 + std::exp(x) / 2));
  }

  // The hidden number, on one `side` of that expected at x, whose deviance uses
  // up what the likelihood at x has left above the `cut`.
  [[nodiscard]] double extreme(const double x, const double cut,
                               const double side) const {
    const Sums sums = at(x);
    const double odds = odds_hidden(x);
    const double low = std::max(sums.low, 1e-12);
    const double slack = std::max(sums.log_likelihood - cut, 1e-12);
    const auto height = [&](const double log_hidden) {
      const double hidden = std::exp(log_hidden);
      const double fitted = (hidden + low) / (1 + odds);
      return -hidden * std::log(hidden / (fitted * odds)) -
             low * std::log(low / fitted);
    };
    const double centre = std::log(low * odds);
    const Crossing found =
        profile_limit(height, centre, 0, std::sqrt(2 * slack), 0.1,
                      centre + side * 4 * furthest);
    return found.found == Crossing::Found::root ? std::exp(found.at) : 0;
  }

 private:
  const std::vector<Watched>& holdings_;
  double spread_;
};

// The greatest value of a function with one peak between a and b, by Kiefer's
// golden section. After 40 steps the place is known to a part in 10^8.
double peak_between(const std::function<double(double)>& f, double a,
                    double b) {
  constexpr double golden = 0.3819660112501051;
  double inner = a + golden * (b - a);
  double best = f(inner);
  for (int step = 0; step < 40; ++step) {
    const double trial = inner + golden * (b - inner);
    const double value = f(trial);
    if (value > best) {
      a = std::exchange(inner, trial);
      best = value;
    } else {
      b = std::exchange(a, trial);
    }
  }
  return best;
}

}  // namespace

HiddenRange window_range(const std::vector<Watched>& holdings,
                         const double heterogeneity, const double z) {
  const Windows windows(holdings, heterogeneity);
  HiddenRange out{not_a_number, not_a_number, {0, infinity}};
  const Windows::Sums first = windows.at(0);
  if (first.information == 0) return out;
  const double best =
      find_crossing([&](const double x) { return windows.at(x).score; }, 0,
                    first.score, 1, std::copysign(furthest, first.score), 1e-12)
          .at;
  const Windows::Sums top = windows.at(best);
  const auto end = [&](const double side) {
    return profile_limit(
               [&](const double x) { return windows.at(x).log_likelihood; },
               best, top.log_likelihood, z, 0.5, side * furthest)
        .at;
  };
  const auto limit = [&](const double side) {
    const double cut = top.log_likelihood - z * z / 2;
    // More hidden holdings go with a lower ratio.
    return side * peak_between(
                      [&](const double x) {
                        return side * windows.extreme(x, cut, side);
                      },
                      best, end(-side));
  };
  out.limits.lower = limit(-1);
  if (best == -furthest) return out;
  out.limits.upper = limit(1);
  out.hidden = out.variance = 0;
  if (best == furthest) return out;
  const auto hidden = [&](const double x) {
    return windows.at(x).low * windows.odds_hidden(x);
  };
  constexpr double step = 1e-4;
  const double slope = (hidden(best + step) - hidden(best - step)) / (2 * step);
  out.hidden = hidden(best);
  out.variance =
      out.hidden * (1 + out.hidden / top.low) + slope * slope / top.information;
  return out;
}

HiddenRange anchor_range(
    const Anchor& anchor, const double level,
    const std::function<double(double, double, double)>& quantile) {
  const auto& [observed, first, others, share] = anchor;
  const double tail = (1 - level) / 2;
  const auto beyond = [&](const double total) {
    return std::max(total - anchor.observed, 0.0);
  };
  // The holdings that the visits missed, given those that they found, are
  // negative binomial. Each limit takes the widest ends of the ranges.
  const double fewest =
      first.lower > 0 ? quantile(tail, first.lower, share.upper) : 0;
  const double most = quantile(1 - tail, first.upper + 1, share.lower);
  HiddenRange out{not_a_number,
                  not_a_number,
                  {beyond(others.lower + first.lower + fewest),
                   beyond(others.upper + first.upper + most)}};
  if (first.lower == first.upper && others.lower == others.upper &&
      share.lower == share.upper) {
    out.hidden = beyond(others.lower + first.lower / share.lower);
    out.variance =
        first.lower * (1 - share.lower) / (share.lower * share.lower);
  }
  return out;
}

DateScores date_scores(const std::vector<DatedCase>& cases) {
  std::map<double, double> ranks;
  int holdings = 0;
  for (const DatedCase& each : cases) {
    ranks[each.day] += each.cases;
    holdings = std::max(holdings, each.holding + 1);
  }
  // Dates as coarse as this would look bunched whatever had happened.
  constexpr std::size_t fewest_days = 10;
  if (ranks.size() < fewest_days) return {};
  double all = 0;
  for (auto& [day, rank] : ranks) {
    all += rank;
    rank = all - rank / 2;
  }
  Vector count = Vector::Zero(holdings);
  Vector first = Vector::Ones(holdings);
  Vector last = count;
  for (const DatedCase& each : cases) {
    const double place = ranks[each.day] / all;
    count[each.holding] += each.cases;
    first[each.holding] = std::min(first[each.holding], place);
    last[each.holding] = std::max(last[each.holding], place);
  }
  // The span of k uniform places has the beta distribution of k - 1 and 2.
  const Eigen::ArrayXd k = count.array();
  const Eigen::ArrayXd span = (last - first).array().max(0);
  const double spans =
      (k > 1).select(span.pow(k - 1) * (k - (k - 1) * span) - 0.5, 0).sum();
  const double places = (k == 1).select(first.array() - 0.5, 0).sum();
  const auto several = static_cast<double>((k > 1).count());
  const auto single = static_cast<double>((k == 1).count());
  if (several == 0) return {};
  return {spans * std::sqrt(12 / several),
          single > 0 ? places * std::sqrt(12 * all / (single * (all - single)))
                     : 0};
}

}  // namespace hiddenherd
