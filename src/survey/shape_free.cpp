#include "survey/shape_free.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numeric/interrupt.h"

namespace hiddenherd {
namespace {

// Solves a positive definite system in place, for each column of `sides`. Only
// the upper triangle is read, and column j of it starts at row `starts[j]`.
void solve_skyline(Matrix& a, const std::vector<Index>& starts, Matrix& sides) {
  const auto start = [&](const Index j) {
    return starts[static_cast<std::size_t>(j)];
  };
  for (Index j = 0; j < sides.rows(); ++j) {
    const double diagonal = a(j, j);
    for (Index i = start(j); i <= j; ++i) {
      const Index from = std::max(start(i), start(j));
      const double left = a(i, j) - a.col(i)
                                        .segment(from, i - from)
                                        .dot(a.col(j).segment(from, i - from));
      a(i, j) =
          i < j ? left / a(i, i) : std::sqrt(std::max(left, 1e-15 * diagonal));
    }
    const Index length = j - start(j);
    for (Index k = 0; k < sides.cols(); ++k)
      sides(j, k) -= a.col(j)
                         .segment(start(j), length)
                         .dot(sides.col(k).segment(start(j), length));
    sides.row(j) /= a(j, j);
  }
  for (Index j = sides.rows() - 1; j >= 0; --j) {
    const Index length = j - start(j);
    sides.row(j) /= a(j, j);
    for (Index k = 0; k < sides.cols(); ++k)
      sides.col(k).segment(start(j), length) -=
          sides(j, k) * a.col(j).segment(start(j), length);
  }
}

// The longest step, up to `step`, that keeps positive values positive.
double keep_positive(const Vector& values, const Vector& moves,
                     const double step) {
  const double fastest = (-moves.array() / values.array()).maxCoeff();
  return fastest > 0 ? std::min(step, 0.995 / fastest) : step;
}

// One class's part in a primal-dual interior-point search. At the maximum each
// herd's `price` times its likelihood is its count, and each `weight` times its
// `slack` is 0.
struct ClassSearch {
  ClassSearch(const SizeClass& data, const double start, const double herds)
      : of(&data),
        weight(Vector::Constant(data.over.size(), start)),
        slack(Vector::Constant(data.over.size(), herds)),
        count(static_cast<Index>(data.herds.size())) {
    for (Index j = 0; j < weight.size(); ++j) starts.push_back(j);
    Index h = 0;
    for (const Band& herd : data.herds) {
      count[h++] = herd.count;
      const auto first = starts.begin() + herd.first;
      std::for_each(first, first + herd.values.size(),
                    [&](Index& row) { row = std::min(row, herd.first); });
    }
    price = count.cwiseQuotient(likelihoods(weight));
  }

  [[nodiscard]] Vector likelihoods(const Vector& weights) const {
    Vector out(count.size());
    Index h = 0;
    for (const Band& herd : of->herds)
      out[h++] =
          herd.values.dot(weights.segment(herd.first, herd.values.size()));
    return out;
  }

  // Sets `fitted`, and the objective's `gradient` in the weights.
  void evaluate(const double reward) {
    fitted = likelihoods(weight);
    gradient = reward * of->over;
    Index h = 0;
    for (const Band& herd : of->herds)
      gradient.segment(herd.first, herd.values.size()) +=
          herd.count / fitted[h++] * herd.values;
  }

  // Newton's step is the first of the `steps`, less the second times the change
  // in the multiplier that keeps the weights' sum at one.
  void solve(const double barrier, const double multiplier, Matrix& scratch) {
    const Index size = weight.size();
    if (scratch.rows() < size) scratch.resize(size, size);
    Index j = 0;
    for (const Index start : starts) {
      scratch.col(j).segment(start, j - start).setZero();
      scratch(j, j) = slack[j] / weight[j];
      ++j;
    }
    Index h = 0;
    for (const Band& herd : of->herds) {
      const double scale = price[h] / fitted[h];
      for (Index k = 0; k < herd.values.size(); ++k)
        scratch.col(herd.first + k).segment(herd.first, k + 1) +=
            scale * herd.values[k] * herd.values.head(k + 1);
      ++h;
    }
    steps.setOnes(size, 2);
    steps.col(0) = gradient.array() + barrier / weight.array() - multiplier;
    solve_skyline(scratch, starts, steps);
  }

  // Sets the moves, and returns how much of them may be taken.
  double direct(const double barrier, const double change) {
    weight_move = steps.col(0) - change * steps.col(1);
    slack_move = (barrier - slack.array() * (weight + weight_move).array()) /
                 weight.array();
    price_move = (count.array() -
                  price.array() * (fitted + likelihoods(weight_move)).array()) /
                 fitted.array();
    return keep_positive(
        weight, weight_move,
        keep_positive(slack, slack_move, keep_positive(price, price_move, 1)));
  }

  const SizeClass* of;
  Vector weight, slack, count, price, fitted, gradient;
  Vector weight_move, slack_move, price_move;
  Matrix steps;
  std::vector<Index> starts;
};

struct Mixture {
  double loglik;
  double share;
};

// Maximises a stratum's log-likelihood plus `reward` times its share. The
// problem is concave, so the largest gradient bounds what is left to gain.
Mixture best_mixture(const std::vector<SizeClass>& classes, const double herds,
                     const double reward) {
  double points = 0;
  for (const SizeClass& each : classes)
    points += static_cast<double>(each.over.size());
  double multiplier = 2 * herds + std::abs(reward);
  std::vector<ClassSearch> parts;
  parts.reserve(classes.size());
  for (const SizeClass& each : classes)
    parts.emplace_back(each, 1 / points, multiplier);
  Matrix scratch;
  double step = 0.5;
  for (int iteration = 0; iteration < 200; ++iteration) {
    check_interrupt();
    Mixture found{0, 0};
    double steepest = -infinity;
    double gap = 0;
    for (ClassSearch& part : parts) {
      part.evaluate(reward);
      found.loglik += part.count.dot(part.fitted.array().log().matrix());
      found.share += part.weight.dot(part.of->over);
      steepest = std::max(steepest, part.gradient.maxCoeff());
      gap += part.weight.dot(part.slack);
    }
    const double tolerance = iteration < 100 ? 1e-5 : 1e-3;
    if (steepest - herds - reward * found.share < tolerance) return found;
    const double barrier =
        std::max(std::clamp(1 - step, 0.03, 0.3) * gap, 1e-7) / points;
    Eigen::RowVector2d sums = Eigen::RowVector2d::Zero();
    for (ClassSearch& part : parts) {
      part.solve(barrier, multiplier, scratch);
      sums += part.steps.colwise().sum();
    }
    const double change = sums[0] / sums[1];
    step = 1;
    for (ClassSearch& part : parts)
      step = std::min(step, part.direct(barrier, change));
    for (ClassSearch& part : parts) {
      part.weight += step * part.weight_move;
      part.slack += step * part.slack_move;
      part.price += step * part.price_move;
    }
    multiplier += step * change;
  }
  return {not_a_number, not_a_number};
}

// The highest log-likelihood at which the share is `edge`, which is 0 or 1.
// Those prevalences are the first of a grid, or its last.
double edge_loglik(std::vector<SizeClass> classes, const double herds,
                   const Index edge) {
  for (SizeClass& each : classes) {
    const Index size = (each.over.array() == static_cast<double>(edge)).count();
    const Index from = edge * (each.over.size() - size);
    each.over.setZero(size);
    for (Band& herd : each.herds) {
      const Index first = std::max(herd.first, from);
      const Index end = std::min(herd.first + herd.values.size(), from + size);
      if (end <= first) return -infinity;
      herd.values = herd.values.segment(first - herd.first, end - first).eval();
      herd.first = first - from;
    }
  }
  return best_mixture(classes, herds, 0).loglik;
}

}  // namespace

ShapeFreeShares::ShapeFreeShares(std::vector<std::vector<SizeClass>> strata)
    : strata_(std::move(strata)),
      top_(static_cast<Index>(strata_.size())),
      herds_(Vector::Zero(top_.size())),
      edge_falls_(top_.size(), 2) {
  Index s = 0;
  for (const auto& classes : strata_) {
    for (const SizeClass& each : classes)
      for (const Band& herd : each.herds) herds_[s] += herd.count;
    top_[s] = best_mixture(classes, herds_[s], 0).loglik;
    for (const Index edge : {0, 1})
      edge_falls_(s, edge) =
          std::max(top_[s] - edge_loglik(classes, herds_[s], edge), 0.0);
    ++s;
  }
}

// The share at which the log-likelihood has fallen by `fall`, going up or down.
// The search is on the `slope` of the fall in the share, from a first guess.
// The fall is convex, so the tangent from a near miss is a limit that errs
// outwards, and only in the second order.
double ShapeFreeShares::furthest(const Vector& weights, const int way,
                                 const double fall, double slope) const {
  Limits bracket{0, infinity};
  double power = 2;
  double last_slope = 0;
  double last_fall = 0;
  for (int iteration = 0; iteration < 60; ++iteration) {
    double fallen = 0;
    double share = 0;
    Index s = -1;
    for (const auto& classes : strata_) {
      if (weights[++s] == 0) continue;
      const Mixture found =
          best_mixture(classes, herds_[s], way * slope * weights[s]);
      fallen += top_[s] - found.loglik;
      share += weights[s] * found.share;
    }
    const double reach = (fall - fallen) / slope;
    if (!(std::abs(reach) > 1e-5 && std::abs(fallen / fall - 1) > 0.01))
      return std::clamp(share + way * reach, 0.0, 1.0);
    (fallen < fall ? bracket.lower : bracket.upper) = slope;
    fallen = std::max(fallen, 1e-3 * fall);
    if (iteration > 0)
      power = std::clamp(
          std::log(fallen / last_fall) / std::log(slope / last_slope), 0.5,
          8.0);
    last_slope = slope;
    last_fall = fallen;
    slope *= std::clamp(std::pow(fall / fallen, 1 / power), 0.2, 5.0);
    if (slope <= bracket.lower || slope >= bracket.upper)
      slope = std::sqrt(bracket.lower * bracket.upper);
  }
  return not_a_number;
}

std::array<double, 3> ShapeFreeShares::mean(const Vector& weights,
                                            const double fall,
                                            const double edge_fall) const {
  const auto used = weights.array() > 0;
  const auto fall_at = [&](const int way) {
    return used.select(edge_falls_.col(way > 0 ? 1 : 0).array(), 0).sum();
  };
  const double variance = (weights.array().square() / herds_.array()).sum() / 8;
  const auto end = [&](const int way, const double allowed) {
    if (fall_at(way) <= allowed) return way > 0 ? 1.0 : 0.0;
    return furthest(weights, way, allowed, std::sqrt(2 * allowed / variance));
  };
  // The maximum itself is unstable, unless an edge fits as well as anything.
  const double estimate = fall_at(-1) < 1e-3 ? 0
                          : fall_at(1) < 1e-3
                              ? 1
                              : (end(-1, 0.5) + end(1, 0.5)) / 2;
  return {estimate, end(-1, std::max(fall, edge_fall - fall_at(1))),
          end(1, std::max(fall, edge_fall - fall_at(-1)))};
}

}  // namespace hiddenherd
