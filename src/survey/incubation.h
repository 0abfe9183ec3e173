// The distribution of ages at onset, fitted with right-censoring.
#pragma once

#include "distributions/incubation.h"
#include "numeric/newton.h"

namespace hiddenherd {

class OnsetLikelihood : public Objective {
 public:
  OnsetLikelihood(const Incubation::Kind kind, const VectorView& age,
                  const IntegersView& onset, const VectorView& weight)
      : kind_(kind), age_(age), onset_(onset), weight_(weight) {}

  void evaluate(const Vector& parameters, Evaluation& out) override;

  [[nodiscard]] double step_length(const Vector& step) const override {
    return step.cwiseAbs().maxCoeff();
  }

  // From the mean and spread of the log ages.
  [[nodiscard]] Vector start() const;

 private:
  Incubation::Kind kind_;
  VectorView age_;
  IntegersView onset_;
  VectorView weight_;
};

}  // namespace hiddenherd
