// The things that a survey estimates, as functions of its parameters.
#pragma once

#include <optional>

#include "survey/herds.h"

namespace hiddenherd {

// A logit beyond this is on its boundary.
inline constexpr double boundary_logit = 35;

// Estimands of one kind, each on the logit scale. Each starts from a linear
// predictor: an offset plus a column of `combinations` of the parameters.
struct Target {
  MatrixView combinations;
  VectorView offsets;
  // Without a population the estimand is the predictor itself. With one, the
  // predictor is the median affected herd's logit of prevalence at birth, and
  // the estimand is the population's prevalence, averaged over herds.
  std::optional<AgeMix> population{};
  Block spread{};
  // If herds may be free, the combinations for the logit of the share affected.
  Matrix affected{};
  // If this is not NaN, the estimand is instead the share of herds whose logit
  // of prevalence at birth is over it.
  double above = not_a_number;
  // With weights, which add up to 1, the columns give one estimand: their mean.
  Vector weights{};

  [[nodiscard]] Index size() const {
    return weights.size() > 0 ? 1 : offsets.size();
  }
};

// One of a target's estimands.
class Estimand {
 public:
  Estimand(const Target& target, Index which);

  [[nodiscard]] bool linear() const { return !target_.population; }

  // A move along this combination of the parameters raises the estimand.
  [[nodiscard]] const Vector& combination() const { return combination_; }

  // With `settle`, herds whose prevalence is on its boundary of 0 count as
  // free.
  [[nodiscard]] double value(const Vector& parameters,
                             bool settle = false) const;
  [[nodiscard]] Vector gradient(const Vector& parameters) const;
  void evaluate(const Vector& parameters, Evaluation& out,
                bool settle = false) const;

 private:
  const Target& target_;
  // The target's columns that it is made from.
  Block columns_;
  Vector combination_;
};

// A likelihood on the surface where an estimand has one value. Any point is
// first moved on to that surface along the estimand's combination, so a Slice
// across the combination leaves the solver with no constraint to keep.
class OnLevel final : public Objective {
 public:
  OnLevel(Objective& whole, const Estimand& estimand, double level);

  // The point moved on to the surface, unless no parameters give this level.
  std::optional<Vector> reach(const Vector& point);

  void evaluate(const Vector& point, Evaluation& out) override;

  [[nodiscard]] double step_length(const Vector& step) const override {
    return whole_.step_length(step);
  }

 private:
  Objective& whole_;
  const Estimand& estimand_;
  double level_;
  Vector direction_;
  // The last move, which is the first guess at the next, and the estimand's
  // derivatives where that move ended.
  double move_ = 0;
  Evaluation at_level_;
};

}  // namespace hiddenherd
