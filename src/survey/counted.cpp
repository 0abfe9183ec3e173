#include "survey/counted.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>
#include <tuple>

#include "numeric/interrupt.h"

namespace hiddenherd {

Matrix jackknife_covariance(const WeightedShares& rows, const Index domains) {
  const Index size = rows.herd.size();
  Vector herds = Vector::Zero(domains);
  Vector weight = herds;
  Vector total = herds;
  for (Index i = 0; i < size; ++i) {
    herds[rows.domain[i]] += 1;
    weight[rows.domain[i]] += rows.weight[i];
    total[rows.domain[i]] += rows.weight[i] * rows.share[i];
  }
  const double overall = total.sum() / weight.sum();
  Vector moved(size);
  for (Index i = 0; i < size; ++i) {
    const Index d = rows.domain[i];
    const double gap = total[d] / weight[d] - rows.share[i];
    moved[i] = herds[d] < 2 ? overall - rows.share[i]
                            : std::sqrt(1 - 1 / herds[d]) * gap *
                                  rows.weight[i] / (weight[d] - rows.weight[i]);
  }
  Vector centre = Vector::Zero(domains);
  for (Index i = 0; i < size; ++i)
    if (herds[rows.domain[i]] > 1)
      centre[rows.domain[i]] += moved[i] / herds[rows.domain[i]];
  for (Index i = 0; i < size; ++i) moved[i] -= centre[rows.domain[i]];
  Matrix out = Matrix::Zero(domains, domains);
  for (Index i = 0, first = 0; i < size; ++i) {
    if (rows.herd[i] != rows.herd[first]) first = i;
    for (Index j = first; j < size && rows.herd[j] == rows.herd[i]; ++j)
      out(rows.domain[i], rows.domain[j]) += moved[i] * moved[j];
  }
  return out;
}

namespace {

double log_ways(const double size, const double chosen) {
  return std::lgamma(size + 1) - std::lgamma(chosen + 1) -
         std::lgamma(size - chosen + 1);
}

double binomial_chance(const double count, const double size,
                       const double chance) {
  if (chance <= 0 || chance >= 1) return count == size * chance ? 1 : 0;
  return std::exp(log_ways(size, count) + count * std::log(chance) +
                  (size - count) * std::log1p(-chance));
}

// A product such as 30 * 0.1 must not fall short of a whole number by rounding.
double whole_part(const double x) { return std::floor(x + 1e-11 * (1 + x)); }

// The chance of a herd's positives, at any prevalence. Herds with the same
// numbers tested and positive share most of the work.
class PositivesChance {
 public:
  PositivesChance(const TestedHerd& herd, const Accuracy test)
      : tested_(herd.tested), positive_(herd.positive), test_(test) {}

  [[nodiscard]] bool serves(const TestedHerd& herd) const {
    return herd.tested == tested_ && herd.positive == positive_;
  }

  double at(const double size, const double prevalence) {
    if (std::isinf(size))
      return binomial_chance(positive_, tested_,
                             prevalence * test_.sensitivity +
                                 (1 - prevalence) * (1 - test_.specificity));
    const double infected = whole_part(size * prevalence);
    const double more = size * prevalence - infected;
    const double chance = given_herd(size, infected);
    if (more < 1e-14) return chance;
    return (1 - more) * chance + more * given_herd(size, infected + 1);
  }

 private:
  // The hypergeometric terms fall away on both sides of their mode.
  double given_herd(const double size, const double infected) {
    const double healthy = size - infected - tested_;
    const double mode = std::floor((tested_ + 1) * (infected + 1) / (size + 2));
    const auto rise = [&](const double j) {
      return (infected - j) * (tested_ - j) / ((j + 1) * (healthy + j + 1));
    };
    double all = 1;
    double sum = given_sample(mode);
    for (const int way : {-1, 1}) {
      double j = mode;
      double term = 1;
      while ((term *= way > 0 ? rise(j) : 1 / rise(j - 1)) > 1e-30) {
        j += way;
        all += term;
        sum += term * given_sample(j);
      }
    }
    return sum / all;
  }

  double given_sample(const double infected) {
    if (known_.empty())
      known_.assign(static_cast<std::size_t>(tested_) + 1, -1);
    double& chance = known_.at(static_cast<std::size_t>(infected));
    if (chance >= 0) return chance;
    chance = 0;
    const double healthy = tested_ - infected;
    const auto least = static_cast<Index>(
        std::max(test_.sensitivity == 1 ? infected : 0,
                 positive_ - (test_.specificity == 1 ? 0 : healthy)));
    for (Index k = least;
         k <= static_cast<Index>(std::min(infected, positive_)); ++k) {
      const auto found = static_cast<double>(k);
      if (positive_ - found <= healthy)
        chance +=
            binomial_chance(found, infected, test_.sensitivity) *
            binomial_chance(positive_ - found, healthy, 1 - test_.specificity);
    }
    return chance;
  }

  double tested_;
  double positive_;
  Accuracy test_;
  std::vector<double> known_;
};

// The grid is closest about the threshold, where the share is decided.
std::vector<double> common_grid(const double threshold, const double largest) {
  std::vector<double> grid{0.003, 0.01, threshold, threshold + 1e-9};
  const double quarter_turn = std::acos(0.0);
  for (int k = 0; k <= 40; ++k)
    grid.push_back(std::pow(std::sin(k * quarter_turn / 40), 2));
  const double step = std::sqrt(threshold * (1 - threshold) / largest);
  for (int k = -2; k <= 2; ++k)
    grid.push_back(threshold == 0 ? std::pow(10, k / 2.0 - 4)
                                  : std::clamp(threshold + k * step, 0.0, 1.0));
  return grid;
}

// A herd that was mostly tested needs a point of its own. Large herds share
// points that are closer than their results could tell apart.
double own_point(const TestedHerd& herd, const Accuracy test) {
  const double share = herd.positive / herd.tested;
  const double variance =
      share * (1 - share) * (1 / herd.tested - 1 / herd.size) +
      (share * (1 - test.sensitivity) + (1 - share) * (1 - test.specificity)) /
          herd.tested;
  if (herd.size <= 50 || variance <= 0) return share;
  const double spacing = std::exp2(std::floor(std::log2(variance) / 2) - 1);
  return std::round(share / spacing) * spacing;
}

Band as_band(const Vector& chances) {
  const double top = chances.maxCoeff();
  if (!(top > 0))
    throw std::runtime_error("A herd's results fit no prevalence on the grid.");
  Index first = 0;
  Index end = chances.size();
  while (chances[first] < 1e-12 * top) ++first;
  while (chances[end - 1] < 1e-12 * top) --end;
  return {first, chances.segment(first, end - first) / top, 0};
}

SizeClass size_class(std::vector<TestedHerd>& herds, std::vector<double> grid,
                     const Accuracy test, const double threshold) {
  for (const TestedHerd& herd : herds)
    if (herd.tested > herd.size / 2) grid.push_back(own_point(herd, test));
  // Herds of one size also get the counts on each side of the threshold.
  const double size = herds.front().size;
  if (size == herds.back().size && std::isfinite(size))
    for (const double more : {0, 1})
      grid.push_back(
          std::min((whole_part(size * threshold) + more) / size, 1.0));
  std::sort(grid.begin(), grid.end());
  grid.erase(std::unique(grid.begin(), grid.end()), grid.end());
  const VectorView points(grid.data(), static_cast<Index>(grid.size()));
  const auto key = [](const TestedHerd& herd) {
    return std::tie(herd.tested, herd.positive, herd.size);
  };
  std::sort(herds.begin(), herds.end(),
            [&](const auto& a, const auto& b) { return key(a) < key(b); });
  SizeClass out{{}, Vector::Zero(points.size())};
  PositivesChance chance(herds.front(), test);
  const TestedHerd* last = nullptr;
  for (const TestedHerd& herd : herds) {
    check_interrupt();
    if (!chance.serves(herd)) chance = PositivesChance(herd, test);
    if (last == nullptr || key(herd) != key(*last))
      out.herds.push_back(as_band(points.unaryExpr(
          [&](const double p) { return chance.at(herd.size, p); })));
    out.herds.back().count += 1;
    last = &herd;
    out.over += points.unaryExpr([&](const double p) {
      if (std::isinf(herd.size)) return p > threshold ? 1.0 : 0.0;
      const double more = herd.size * p - whole_part(herd.size * threshold);
      return more < 1e-12 ? 0 : (more > 1 - 1e-12 ? 1 : more);
    });
  }
  out.over /= static_cast<double>(herds.size());
  return out;
}

}  // namespace

std::vector<SizeClass> size_classes(std::vector<TestedHerd> herds,
                                    const Accuracy test,
                                    const double threshold) {
  const auto smaller = [](const TestedHerd& a, const TestedHerd& b) {
    return a.size < b.size;
  };
  std::sort(herds.begin(), herds.end(), smaller);
  const auto count = static_cast<double>(herds.size());
  const double classes = std::max(1.0, std::floor(std::sqrt(count) / 2));
  std::map<double, std::vector<TestedHerd>> members;
  for (const TestedHerd& herd : herds) {
    const auto ties =
        std::equal_range(herds.begin(), herds.end(), herd, smaller);
    const auto ranks =
        (ties.first - herds.begin()) + (ties.second - herds.begin()) + 1;
    const double place = classes * static_cast<double>(ranks) / (2 * count);
    // In a small herd one animal decides the share, so a large survey would
    // show the error of taking neighbouring sizes to be alike.
    const bool apart =
        count >= 150 && herd.size <= 100 && ties.second - ties.first >= 5;
    members[apart ? -herd.size : std::ceil(place)].push_back(herd);
  }
  const std::vector<double> grid = common_grid(threshold, herds.back().size);
  std::vector<SizeClass> out;
  out.reserve(members.size());
  for (auto& each : members)
    out.push_back(size_class(each.second, grid, test, threshold));
  return out;
}

}  // namespace hiddenherd
