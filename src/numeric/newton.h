// The package's one optimiser: Newton's method with a line search, which also
// finds the directions in which the maximum lies at infinity.
#pragma once

#include <memory>

#include "numeric/algebra.h"

namespace hiddenherd {

struct Evaluation {
  double value = 0;
  Vector gradient;
  Matrix hessian;

  void reset(const Index size) {
    value = 0;
    gradient.setZero(size);
    hessian.setZero(size, size);
  }
};

class Objective {
 public:
  virtual ~Objective() = default;

  // A value that is not finite marks the point as out of bounds.
  virtual void evaluate(const Vector& point, Evaluation& out) = 0;

  // The largest change that a step makes to anything that matters, such as a
  // linear predictor.
  [[nodiscard]] virtual double step_length(const Vector& step) const = 0;
};

struct NewtonControl {
  // The order of the largest curvature, such as the number of observations.
  double scale = 1;
  // The rounding error in the objective's value.
  double noise = 1e-13;
  // The last step is at most this long, and leaves an error near its square.
  double tolerance = 1e-6;
  int max_iterations = 200;
  // Whether to evaluate the objective after the last step.
  bool evaluate_last = true;
};

struct NewtonStatus {
  bool converged = false;
  int iterations = 0;
};

// Keeps its workspace between calls, so that refits do not allocate.
class Newton {
 public:
  Newton();
  ~Newton();

  NewtonStatus maximise(Objective& objective, Vector& point,
                        const NewtonControl& control);

  // The rest describe the last point that maximise() evaluated.
  [[nodiscard]] const Evaluation& evaluation() const { return current_; }

  // Orthonormal columns spanning the directions with neither slope nor
  // curvature: those of a boundary, of separation or of no information.
  [[nodiscard]] Matrix flat_directions() const;

  // The inverse of the negative Hessian in the other directions.
  [[nodiscard]] Matrix covariance() const;

 private:
  class Direction;

  bool search(Objective& objective, Vector& point, double& fraction,
              double noise);

  std::unique_ptr<Direction> direction_;
  Evaluation current_;
  Evaluation trial_;
  Vector candidate_;
  Vector previous_step_;
};

}  // namespace hiddenherd
