#include "survey/contour.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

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

// At a limit the likelihood has the contour's height, and its gradient is a
// multiple m of the estimand's. Newton's method solves both at once (Venzon and
// Moolgavkar 1988, Applied Statistics).
double Contour::limit(const Estimand& estimand, const Vector& uphill,
                      const double side) {
  if (anchors_.empty()) return not_a_number;
  Vector point = std::max_element(anchors_.begin(), anchors_.end(),
                                  [&](const Anchor& a, const Anchor& b) {
                                    return side * uphill.dot(a.point) <
                                           side * uphill.dot(b.point);
                                  })
                     ->point;
  Evaluation wanted;
  for (int round = 0; round < 25; ++round) {
    if (!serves(nearest(point), point)) add(point);
    const Anchor& anchor = nearest(point);
    estimand.evaluate(point, wanted);
    const Vector slope = anchor.gradient(point);
    const double multiple =
        slope.dot(wanted.gradient) / wanted.gradient.squaredNorm();
    // The last term changes nothing along the estimand's level surface. With
    // it, the matrix is positive where the point is a maximum on that surface.
    const Eigen::LLT<Matrix> curvature(
        multiple * wanted.hessian - anchor.at.hessian +
        multiple * multiple *
            wanted.gradient.lazyProduct(wanted.gradient.transpose()));
    if (curvature.info() != Eigen::Success || !(side * multiple < 0)) break;
    const Vector climb = curvature.solve(slope);
    const Vector across = curvature.solve(wanted.gradient);
    const double excess = anchor.value(point) - height_;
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
