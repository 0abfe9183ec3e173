#include "popsize/overlaps.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <utility>

#include "numeric/gamma.h"
#include "numeric/profile.h"
#include "numeric/roots.h"

namespace hiddenherd {
namespace {

// Under e to this power, the number missed counts as none.
constexpr double log_none = -14;

// Each limit of `profile`, a function of the log of the number missed that is
// `top` at `from`. A limit past the bounds is zero or infinite.
Limits log_limits(const std::function<double(double)>& profile,
                  const double from, const double top, const double z,
                  const double step, const double highest) {
  const auto limit = [&](const double bound, const double beyond) {
    const Crossing found = profile_limit(profile, from, top, z, step, bound);
    return found.found == Crossing::Found::bound ? beyond : std::exp(found.at);
  };
  return {limit(log_none, 0), limit(std::max(highest, from), infinity)};
}

}  // namespace

LogLinear::LogLinear(Matrix design, Vector counts)
    : design_(std::move(design)),
      counts_(std::move(counts)),
      observed_(counts_.sum()) {
  const Index last = counts_.size();
  design_.conservativeResize(last + 1, Eigen::NoChange);
  design_.row(last) = Vector::Unit(design_.cols(), 0);
  counts_.conservativeResize(last + 1);
  counts_[last] = 0;
  fit_.coefficients = start();
  fit_.deviance = minimise(fit_.coefficients);
  fit_.converged = !std::isnan(fit_.deviance);
  if (!fit_.converged) return;
  fit_.covariance = newton_.covariance();
  fit_.flat = newton_.flat_directions();
  fit_.missed = std::exp(fit_.coefficients[0]);
  if (fit_.flat.cols() == 0) return;
  // Whether the intercept drifts, and which way, depends only on which counts
  // are zero. Counts of 0 and 1 settle that without the rounding of huge ones.
  const Vector whole = counts_;
  counts_ = counts_.cwiseMin(1.0);
  observed_ = counts_.sum();
  fit_.missed = boundary().value_or(fit_.missed);
  counts_ = whole;
  observed_ = counts_.sum();
}

std::optional<double> LogLinear::boundary() {
  Vector point = start();
  const double least = minimise(point);
  if (std::isnan(least)) return not_a_number;
  if (newton_.flat_directions().row(0).norm() < 1e-4) return std::nullopt;
  // The deviance is now level in the number missed, or falls towards one end.
  const double rise = deviance_with(20, 1) - deviance_with(1, 1);
  if (!(std::abs(rise) > 1e-4)) return not_a_number;
  return rise > 0 ? 0 : infinity;
}

void LogLinear::evaluate(const Vector& point, Evaluation& out) {
  out.reset(point.size());
  const Index last = counts_.size() - 1;
  for (Index i = 0; i < last + (with_missed_ ? 1 : 0); ++i) {
    const auto x = design_.row(i).transpose();
    const double link = x.dot(point) + (i == last ? missed_offset_ : 0);
    const double count = counts_[i];
    const double log_ratio = count > 0 ? link - std::log(count) : 0;
    // This form keeps its digits when a huge cell is fitted almost exactly.
    const double excess =
        count > 0 ? count * std::expm1(log_ratio) : std::exp(link);
    out.value -= excess - count * log_ratio;
    out.gradient -= excess * x;
    out.hessian -= (std::exp(link) * x).lazyProduct(x.transpose());
  }
}

double LogLinear::step_length(const Vector& step) const {
  return design_.lazyProduct(step).cwiseAbs().maxCoeff();
}

// The start is the weighted least-squares fit to the counts' logs.
Vector LogLinear::start() const {
  const Index last = counts_.size() - 1;
  Vector weight = counts_.array() + 0.5;
  Vector logs = weight.array().log();
  logs[last] -= missed_offset_;
  if (!with_missed_) weight[last] = 0;
  const Matrix weighted = weight.asDiagonal() * design_;
  Matrix square = weighted.transpose().lazyProduct(design_);
  square.diagonal() *= 1 + 1e-12;
  square.diagonal().array() += 1e-9;
  return square.llt().solve(Vector(weighted.transpose().lazyProduct(logs)));
}

NewtonControl LogLinear::control() const {
  return {1 + observed_, 1e-14 * (1 + observed_)};
}

double LogLinear::minimise(Vector& point) {
  if (!newton_.maximise(*this, point, control()).converged) return not_a_number;
  return std::max(-2 * newton_.evaluation().value, 0.0);
}

double LogLinear::deviance_with(const double missed, const double factor) {
  with_missed_ = true;
  counts_[counts_.size() - 1] = missed;
  missed_offset_ = std::log(factor);
  Vector point = start();
  const double deviance = minimise(point);
  with_missed_ = false;
  return deviance;
}

Limits LogLinear::coefficient_limits(const Index column, const double z) {
  if (!fit_.converged) return {not_a_number, not_a_number};
  // A coefficient that moves this far has multiplied a cell by 10^17.
  constexpr double reach = 40;
  return profile_interval(*this, Measure(Vector::Unit(design_.cols(), column)),
                          fit_.coefficients, fit_.covariance, control(), z,
                          reach);
}

Limits LogLinear::poisson_limits(const double factor, const double z) {
  if (!fit_.converged) return {not_a_number, not_a_number};
  if (factor == 0) return {0, 0};
  if (std::isnan(fit_.missed)) return {0, infinity};
  // One holding in common would put the number missed near a quarter of this.
  const double most = std::log(factor * (1 + observed_ * observed_));
  const double from =
      std::clamp(std::log(factor * fit_.missed), log_none, most + 5);
  const bool ordinary = from > log_none && from < most + 5;
  const double error = std::sqrt(fit_.covariance(0, 0) + std::exp(-from));
  return log_limits(
      [&](const double x) { return -deviance_with(std::exp(x), factor) / 2; },
      from, -fit_.deviance / 2, z, ordinary ? std::min(z * error, 2.0) : 2,
      fit_.missed == infinity ? from : most + 12);
}

Limits LogLinear::multinomial_limits(const double z) {
  if (!fit_.converged) return {not_a_number, not_a_number};
  if (std::isnan(fit_.missed)) return {0, infinity};
  // log(x!) less Stirling's first terms, x log x - x, which the deviance has.
  const auto remainder = [](const double x) {
    return x > 1e4 ? std::log(6.283185307179586 * x) / 2 + 1 / (12 * x)
                   : log_gamma(x + 1) - x * std::log(x) + x;
  };
  const auto profile = [&](const double x) {
    const double missed = std::exp(x);
    return remainder(observed_ + missed) - remainder(missed) -
           deviance_with(missed, 1) / 2;
  };
  // The profile's top is a little below the Poisson estimate.
  const double most = std::log1p(observed_ * observed_);
  const double start = std::clamp(std::log(fit_.missed), log_none, most + 5);
  const auto slope = [&](const double x) {
    return profile(x + 1e-3) - profile(x - 1e-3);
  };
  double from = start;
  if (const double first = slope(start);
      first < 0 && std::isfinite(fit_.missed)) {
    const Crossing top =
        find_crossing(slope, start, first, 0.05, log_none, 1e-5);
    if (top.found != Crossing::Found::failure) from = top.at;
  }
  return log_limits(profile, from, profile(from), z, 0.2,
                    fit_.missed == infinity ? from : most + 12);
}

LogLinear low_overlaps(const VectorView& histories) {
  Index lists = 1;
  while ((Index{1} << lists) <= histories.size()) ++lists;
  Matrix design = Matrix::Zero(lists * (lists + 1) / 2, lists + 1);
  Vector counts(design.rows());
  design.col(0).setOnes();
  Index row = 0;
  for (Index a = 0; a < lists; ++a) {
    for (Index b = 0; b <= a; ++b) {
      design(row, a + 1) = design(row, b + 1) = 1;
      counts[row++] = histories[((Index{1} << a) | (Index{1} << b)) - 1];
    }
  }
  return {std::move(design), std::move(counts)};
}

}  // namespace hiddenherd
