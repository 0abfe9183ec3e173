#pragma once

#include "numeric/newton.h"

namespace hiddenherd {

// An objective with one linear combination of its parameters held fixed. Moves
// along that combination are cancelled and penalised, so the solver works in
// the full space, from any start, and needs to know of no constraint.
class Slice : public Objective {
 public:
  Slice(Objective& whole, const Vector& combination, const double scale)
      : whole_(whole),
        length_(combination.norm()),
        normal_(combination / length_),
        scale_(scale) {}

  // Moves the point on to the slice where the combination has this value.
  void fix(const double value, Vector& point) const {
    point += (value / length_ - normal_.dot(point)) * normal_;
  }

  void evaluate(const Vector& point, Evaluation& out) override {
    whole_.evaluate(point, out);
    out.gradient -= normal_.dot(out.gradient) * normal_;
    const Vector across = out.hessian.lazyProduct(normal_);
    const double along = normal_.dot(across) - scale_;
    out.hessian += (along * normal_ - across).lazyProduct(normal_.transpose()) -
                   normal_.lazyProduct(across.transpose());
  }

  [[nodiscard]] double step_length(const Vector& step) const override {
    return whole_.step_length(step);
  }

 private:
  Objective& whole_;
  double length_;
  Vector normal_;
  double scale_;
};

}  // namespace hiddenherd
