#include "numeric/newton.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <utility>

#include "numeric/interrupt.h"

namespace hiddenherd {

// The Newton step at one point. Cholesky serves while the curvature is plainly
// positive. Otherwise each eigendirection is treated on its own: climbed by
// the size of its curvature, whatever the sign, or left alone when flat.
class Newton::Direction {
 public:
  void update(const Evaluation& at, const double scale) {
    // With few parameters, the check would cost as much as the update.
    if (at.gradient.size() > 16) check_interrupt();
    scale_ = scale;
    // A standard error of 10,000 for a linear predictor means no information,
    // and relative curvature under 1e-12 is close to rounding.
    floor_ = std::max(1e-12, 1e-8 / scale);
    information_ = at.hessian / -scale;
    slope_ = at.gradient / scale;
    regular_ = by_cholesky();
    if (!regular_) by_eigenvalues();
  }

  [[nodiscard]] const Vector& step() const { return step_; }

  [[nodiscard]] bool at_saddle() const {
    return !regular_ && eigen_.eigenvalues()[0] < -1e4 * floor_;
  }

  [[nodiscard]] Matrix flat_directions() const {
    Matrix out(step_.size(), regular_ ? 0 : flat_.count());
    for (Index k = 0, column = 0; column < out.cols(); ++k) {
      if (flat_[k]) out.col(column++) = eigen_.eigenvectors().col(k);
    }
    return out;
  }

  [[nodiscard]] Matrix covariance() const {
    if (regular_) return root_.transpose().lazyProduct(root_) / scale_;
    const Vector variances =
        flat_.select(0.0, (scale_ * eigen_.eigenvalues().array()).inverse());
    const Matrix scaled = eigen_.eigenvectors() * variances.asDiagonal();
    return scaled.lazyProduct(eigen_.eigenvectors().transpose());
  }

 private:
  bool by_cholesky() {
    const Index size = slope_.size();
    cholesky_.compute(information_);
    if (cholesky_.info() != Eigen::Success) return false;
    const Matrix& lower = cholesky_.matrixLLT();
    root_.setIdentity(size, size);
    for (Index j = 0; j < size; ++j) {
      if (j % 64 == 63) check_interrupt();
      for (Index k = j; k < size; ++k) {
        const double entry = root_(k, j) /= lower(k, k);
        for (Index i = k + 1; i < size; ++i) root_(i, j) -= entry * lower(i, k);
      }
    }
    // This is the trace of the inverse, which bounds the least eigenvalue.
    if (!(root_.squaredNorm() * floor_ < 1)) return false;
    rotated_ = root_.lazyProduct(slope_);
    step_ = root_.transpose().lazyProduct(rotated_);
    return true;
  }

  void by_eigenvalues() {
    eigen_.compute(information_);
    const auto curvature = eigen_.eigenvalues().array().abs();
    rotated_ = eigen_.eigenvectors().transpose().lazyProduct(slope_);
    flat_ = curvature < floor_ && rotated_.array().abs() < 10 * floor_;
    const double rounding = 1e-15 * curvature.maxCoeff() + 1e-30;
    rotated_ = flat_.select(0.0, rotated_.array() / curvature.max(rounding));
    // Symmetry can stop the slope at a saddle, which only a push will leave.
    if (at_saddle() && rotated_.norm() < 1e-3)
      rotated_[0] = std::copysign(0.5, rotated_[0]);
    step_ = eigen_.eigenvectors().lazyProduct(rotated_);
  }

  double scale_ = 1;
  double floor_ = 0;
  bool regular_ = true;
  Matrix information_;
  Matrix root_;
  Vector slope_;
  Vector rotated_;
  Vector step_;
  Flags flat_;
  Eigen::LLT<Matrix> cholesky_;
  Eigen::SelfAdjointEigenSolver<Matrix> eigen_;
};

namespace {

bool usable(const Evaluation& at) {
  return std::isfinite(at.value) && at.gradient.allFinite() &&
         at.hessian.allFinite();
}

}  // namespace

Newton::Newton() : direction_(std::make_unique<Direction>()) {}
Newton::~Newton() = default;

Matrix Newton::flat_directions() const { return direction_->flat_directions(); }
Matrix Newton::covariance() const { return direction_->covariance(); }

// Shortens the step until it climbs. Where rounding hides the change in value,
// the slopes at the two ends decide.
bool Newton::search(Objective& objective, Vector& point, double& fraction,
                    const double noise) {
  const Vector& step = direction_->step();
  const double slope = current_.gradient.dot(step);
  for (int attempt = 0; attempt < 30; ++attempt) {
    candidate_ = point + fraction * step;
    objective.evaluate(candidate_, trial_);
    const double gain = trial_.value - current_.value;
    if (usable(trial_) &&
        (gain > noise ||
         (gain >= -noise && trial_.gradient.dot(step) >= -0.9 * slope))) {
      point = candidate_;
      std::swap(current_, trial_);
      return true;
    }
    fraction = fraction > 1 ? 1 : fraction / 3;
  }
  return false;
}

NewtonStatus Newton::maximise(Objective& objective, Vector& point,
                              const NewtonControl& control) {
  // Steps this short that stop shrinking are rounding error.
  constexpr double stalled = 1e-4;
  objective.evaluate(point, current_);
  if (!usable(current_)) return {false, 0};
  const Vector& step = direction_->step();
  previous_step_.setZero(point.size());
  double previous_length = infinity;
  double radius = 6;
  for (int iteration = 1; iteration <= control.max_iterations; ++iteration) {
    direction_->update(current_, control.scale);
    const double length = objective.step_length(step);
    if (length <= control.tolerance ||
        (length < stalled && length > 0.9 * previous_length)) {
      point += step;
      if (control.evaluate_last && length > 1e-11) {
        objective.evaluate(point, current_);
        direction_->update(current_, control.scale);
      }
      return {!direction_->at_saddle(), iteration};
    }
    // Towards a maximum at infinity the same step repeats, so stride out.
    const bool repeats = (step - previous_step_).norm() < 0.1 * step.norm();
    const double wanted = std::min(repeats ? 8.0 : 1.0, radius / length);
    double fraction = wanted;
    previous_step_ = step;
    previous_length = length;
    if (!search(objective, point, fraction, control.noise)) {
      return {length < 10 * stalled && !direction_->at_saddle(), iteration};
    }
    radius = fraction < wanted ? std::max(2.0, fraction * length)
                               : std::max(radius, 2 * fraction * length);
  }
  direction_->update(current_, control.scale);
  return {false, control.max_iterations};
}

}  // namespace hiddenherd
