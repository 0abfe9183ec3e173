#include "numeric/profile.h"

#include <cmath>

#include "numeric/roots.h"
#include "numeric/slice.h"

namespace hiddenherd {

void Measure::evaluate(const Vector& parameters, Evaluation& out) const {
  out.reset(parameters.size());
  out.value = offset_ + combination_.dot(parameters);
  out.gradient = combination_;
}

double Measure::value(const Vector& parameters) const {
  if (linear()) return offset_ + combination_.dot(parameters);
  Evaluation at;
  evaluate(parameters, at);
  return at.value;
}

Vector Measure::gradient(const Vector& parameters) const {
  if (linear()) return combination_;
  Evaluation at;
  evaluate(parameters, at);
  return at.gradient;
}

OnLevel::OnLevel(Objective& whole, const Measure& measure, const double level)
    : whole_(whole),
      measure_(measure),
      level_(level),
      direction_(measure.combination() / measure.combination().squaredNorm()) {}

// Newton's method, kept within the moves that are known to bracket the level.
std::optional<Vector> OnLevel::reach(const Vector& point) {
  Limits bracket{-infinity, infinity};
  double longest = 3;
  for (int round = 0; round < 100 && longest < 1000; ++round) {
    Vector moved = point + move_ * direction_;
    measure_.evaluate(moved, at_level_);
    const double gap = level_ - at_level_.value;
    if (std::abs(gap) < 1e-11 || bracket.upper - bracket.lower < 1e-13)
      return moved;
    (gap > 0 ? bracket.lower : bracket.upper) = move_;
    const double step = gap / at_level_.gradient.dot(direction_);
    const bool short_step = step * gap > 0 && std::abs(step) < longest;
    move_ += short_step ? step : std::copysign(longest, gap);
    if (move_ < bracket.lower || move_ > bracket.upper) {
      move_ = (bracket.lower + bracket.upper) / 2;
    } else if (!short_step) {
      longest *= 1.5;
    }
  }
  move_ = 0;
  return std::nullopt;
}

// The moved point is x + t(x) d, where g(x + t d) is the level. So t has the
// slope -u, with u = g' / (g'd), and the move has the Jacobian J = I - d u'.
// Differentiating the constraint twice gives t'' = -J' g'' J / (g'd). The chain
// rule then gives the gradient J' l', and the Hessian J' (l'' - m g'') J, where
// m = l'd / g'd is Lagrange's multiplier.
void OnLevel::evaluate(const Vector& point, Evaluation& out) {
  const std::optional<Vector> moved = reach(point);
  if (!moved) {
    out.reset(point.size());
    out.value = -infinity;
    return;
  }
  whole_.evaluate(*moved, out);
  const double rise = at_level_.gradient.dot(direction_);
  const double pull = out.gradient.dot(direction_);
  const Vector u = at_level_.gradient / rise;
  out.gradient -= pull * u;
  out.hessian -= pull / rise * at_level_.hessian;
  const Vector across = out.hessian.lazyProduct(direction_);
  out.hessian +=
      (across.dot(direction_) * u - across).lazyProduct(u.transpose()) -
      u.lazyProduct(across.transpose());
}

Height climb_level(Objective& objective, const Measure& measure,
                   const double value, const Vector& start,
                   const Vector& direction, NewtonControl control,
                   Newton& newton) {
  // The error in the height is the square of this.
  control.tolerance = 1e-5;
  control.evaluate_last = false;
  Vector point = start + (value - measure.value(start)) /
                             measure.combination().dot(direction) * direction;
  OnLevel level(objective, measure, value);
  const auto reach = [&] {
    return measure.linear() ? point : level.reach(point);
  };
  if (!reach()) return {-infinity, true, point};
  Slice slice(measure.linear() ? objective : level, measure.combination(),
              control.scale);
  const NewtonStatus status = newton.maximise(slice, point, control);
  return {status.iterations > 0 ? newton.evaluation().value : not_a_number,
          status.converged, reach().value_or(point)};
}

Limits profile_interval(Objective& objective, const Measure& measure,
                        const Vector& top, const Matrix& covariance,
                        const NewtonControl& control, const double z,
                        const double reach) {
  const Vector slope = measure.gradient(top);
  // The other parameters start where a quadratic likelihood would put them.
  const Vector ridge = covariance.lazyProduct(slope);
  const double estimate = measure.value(top);
  const double step = z * std::sqrt(slope.dot(ridge));
  Newton newton;
  Vector last = top;
  const auto profile = [&](const double value) {
    for (const Vector& start : {last, top}) {
      const Height found =
          climb_level(objective, measure, value, start, ridge, control, newton);
      if (!found.converged) continue;
      last = found.point;
      return found.value;
    }
    return not_a_number;
  };
  const double height = profile(estimate);
  const auto limit = [&](const double side) {
    last = top;
    const Crossing found =
        profile_limit(profile, estimate, height, z, step,
                      estimate + side * std::max(reach, 2 * step));
    return found.found == Crossing::Found::bound ? side * infinity : found.at;
  };
  const double lower = limit(-1);
  return {lower, limit(1)};
}

}  // namespace hiddenherd
