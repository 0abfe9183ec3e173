// The things that a survey estimates, as functions of its parameters.
#pragma once

#include <optional>

#include "numeric/profile.h"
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
class Estimand final : public Measure {
 public:
  // With `settle`, herds whose prevalence is on its boundary of 0 count as
  // free.
  Estimand(const Target& target, Index which, bool settle = false);

  [[nodiscard]] bool linear() const override { return !target_.population; }
  void evaluate(const Vector& parameters, Evaluation& out) const override;

 private:
  const Target& target_;
  // The target's columns that it is made from.
  Block columns_;
  bool settle_;
};

}  // namespace hiddenherd
