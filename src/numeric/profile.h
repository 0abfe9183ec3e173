// Profile likelihoods: of any smooth function of any objective's parameters.
#pragma once

#include <optional>
#include <utility>

#include "numeric/newton.h"

namespace hiddenherd {

// A function of the parameters. This class is a linear combination of them, and
// a derived class may be any smooth function.
class Measure {
 public:
  explicit Measure(Vector combination, const double offset = 0)
      : combination_(std::move(combination)), offset_(offset) {}
  virtual ~Measure() = default;

  [[nodiscard]] virtual bool linear() const { return true; }
  virtual void evaluate(const Vector& parameters, Evaluation& out) const;

  // A move along this combination of the parameters raises the measure.
  [[nodiscard]] const Vector& combination() const { return combination_; }
  [[nodiscard]] double value(const Vector& parameters) const;
  [[nodiscard]] Vector gradient(const Vector& parameters) const;

 private:
  Vector combination_;
  double offset_;
};

// A likelihood on the surface where a measure has one value. Any point is
// first moved on to that surface along the measure's combination, so a Slice
// across the combination leaves the solver with no constraint to keep.
class OnLevel final : public Objective {
 public:
  OnLevel(Objective& whole, const Measure& measure, double level);

  // The point moved on to the surface, unless no parameters give this level.
  std::optional<Vector> reach(const Vector& point);

  void evaluate(const Vector& point, Evaluation& out) override;

  [[nodiscard]] double step_length(const Vector& step) const override {
    return whole_.step_length(step);
  }

 private:
  Objective& whole_;
  const Measure& measure_;
  double level_;
  Vector direction_;
  // The last move, which is the first guess at the next, and the measure's
  // derivatives where that move ended.
  double move_ = 0;
  Evaluation at_level_;
};

// The objective's maximum where a measure has one value.
struct Height {
  double value;
  bool converged;
  Vector point;
};

// Climbs to that maximum, after moving `start` to the value along `direction`.
Height climb_level(Objective& objective, const Measure& measure, double value,
                   const Vector& start, const Vector& direction,
                   NewtonControl control, Newton& newton);

// Where the profile has fallen by z^2 / 2, either side of the objective's only
// maximum `top`, whose covariance is given. A limit is infinite if it lies
// further than `reach` from the estimate, and NaN if the climbs fail.
Limits profile_interval(Objective& objective, const Measure& measure,
                        const Vector& top, const Matrix& covariance,
                        const NewtonControl& control, double z, double reach);

}  // namespace hiddenherd
