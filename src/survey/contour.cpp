#include "survey/contour.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

#include "numeric/roots.h"

namespace hiddenherd {

double Contour::Anchor::value(const Vector& other) const {
  return at.value + (at.gradient + gradient(other)).dot(other - point) / 2;
}

Vector Contour::Anchor::gradient(const Vector& other) const {
  return at.gradient + at.hessian.lazyProduct(other - point);
}

double Contour::Anchor::distance(const Vector& other) const {
  const Vector step = other - point;
  return std::sqrt(std::abs(step.dot(at.hessian.lazyProduct(step))));
}

const Contour::Anchor& Contour::nearest(const Vector& point) const {
  const Anchor* best = &anchors_.front();
  double least = infinity;
  for (const Anchor& anchor : anchors_) {
    const double distance = anchor.distance(point);
    if (distance >= least) continue;
    best = &anchor;
    least = distance;
  }
  return *best;
}

// An error of 0.0002 in the log-likelihood moves a 95% limit by a
// ten-thousandth of a standard error. The first few anchors say too little of
// the roughness.
bool Contour::serves(const Anchor& anchor, const Vector& point) const {
  const double distance = anchor.distance(point);
  const double roughness =
      std::max(roughness_, anchors_.size() < 12 ? 1 : 0.002);
  return roughness * std::pow(distance, 3) < 2e-4;
}

void Contour::add(const Vector& point) {
  Anchor fresh{point, {}};
  likelihood_.evaluate(point, fresh.at);
  if (!std::isfinite(fresh.at.value)) return;
  if (!anchors_.empty()) {
    const Anchor& old = nearest(point);
    const double distance = old.distance(point);
    if (distance > 0.03 && distance < 1) {
      roughness_ =
          std::max(roughness_, std::abs(old.value(point) - fresh.at.value) /
                                   std::pow(distance, 3));
    }
  }
  anchors_.push_back(std::move(fresh));
}

// The known point that is furthest towards the limit, if it is at least half
// way there; or else a point that is near the contour in that direction.
std::optional<Vector> Contour::start(const Estimand& estimand, const double z,
                                     const double side) {
  const Vector& top = best_.parameters;
  const Vector uphill = side * estimand.gradient(top);
  const Vector wald = best_.covariance.lazyProduct(uphill);
  const double error = std::sqrt(uphill.dot(wald));
  const double estimate = estimand.value(top);
  const bool inside = std::abs(estimate) < boundary_logit;
  const auto furthest = std::max_element(
      anchors_.begin(), anchors_.end(), [&](const Anchor& a, const Anchor& b) {
        return uphill.dot(a.point) < uphill.dot(b.point);
      });
  if (inside && !anchors_.empty() &&
      uphill.dot(furthest->point - top) > z * error / 2 &&
      best_.flat.cols() == 0)
    return furthest->point;
  // Among many parameters, points that are far away cost more than they save.
  constexpr Index most_numbers = 100000;
  if (static_cast<Index>(anchors_.size()) * best_.covariance.size() >
      most_numbers)
    anchors_.clear();
  if (inside && error > 0 && z * error < 1) return top + z / error * wald;
  if (!(inside ? error > 0 : side * estimate < 0)) return std::nullopt;
  // Far from the estimate, or from a boundary, the curvature is no guide. Each
  // unit of this ray moves the estimand by about one.
  const Vector& along = estimand.combination();
  const Vector ray = inside ? Vector(wald / (error * error))
                            : Vector(side * along / along.squaredNorm());
  Evaluation at;
  const Crossing found = find_crossing(
      [&](const double distance) {
        likelihood_.evaluate(top + distance * ray, at);
        return std::sqrt(2 * std::max(best_.log_likelihood - at.value, 0.0)) -
               z;
      },
      0, -z, inside ? std::min(z * error, 4.0) : std::abs(estimate),
      inside ? boundary_logit : 100 * certain_logit, 0.1);
  if (found.found != Crossing::Found::root) return std::nullopt;
  return top + found.at * ray;
}

// At a limit the likelihood has the contour's height, and its gradient is a
// multiple m of the estimand's. Newton's method solves both at once (Venzon and
// Moolgavkar 1988, Applied Statistics).
double Contour::limit(const Estimand& estimand, const double z,
                      const double side) {
  const std::optional<Vector> first = start(estimand, z, side);
  if (!first) return not_a_number;
  Vector point = *first;
  const double height = best_.log_likelihood - z * z / 2;
  // This keeps other groups that are on their boundary where they are.
  const double ridge = best_.flat.cols() > 0 ? 1e-7 : 0;
  Evaluation wanted;
  for (int round = 0; round < 25; ++round) {
    if (anchors_.empty() || !serves(nearest(point), point)) add(point);
    if (anchors_.empty()) break;
    const Anchor& anchor = nearest(point);
    estimand.evaluate(point, wanted);
    const Vector slope = anchor.gradient(point);
    const double multiple =
        slope.dot(wanted.gradient) / wanted.gradient.squaredNorm();
    // The last term changes nothing along the estimand's level surface. With
    // it, the matrix is positive where the point is a maximum on that surface.
    const Eigen::LLT<Matrix> curvature(
        multiple * wanted.hessian - anchor.at.hessian +
        ridge * Matrix::Identity(point.size(), point.size()) +
        multiple * multiple *
            wanted.gradient.lazyProduct(wanted.gradient.transpose()));
    if (curvature.info() != Eigen::Success || !(side * multiple < 0)) break;
    const Vector climb = curvature.solve(slope);
    const Vector across = curvature.solve(wanted.gradient);
    const double excess = anchor.value(point) - height;
    const Vector step =
        climb - (slope.dot(climb) + excess) / slope.dot(across) * across;
    const double length = anchor.distance(anchor.point + step);
    point += step / std::max(length, 1.0);
    // The error that is left is near the square of the step's length.
    if (length < 0.01) return estimand.value(point);
  }
  return not_a_number;
}

}  // namespace hiddenherd
