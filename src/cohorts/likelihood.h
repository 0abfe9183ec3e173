// The likelihood of a programme's cases. A row of mean m has the variance
// m (1 + a m), where a is the dispersion, less one over the number tested.
#pragma once

#include "cohorts/predictor.h"

namespace hiddenherd {

// `sampled` is read only in a tested row.
struct Cases {
  VectorView found;
  VectorView sampled;
};

class CohortLikelihood final : public Objective {
 public:
  CohortLikelihood(const Programme& programme, const Cases& cases);

  void evaluate(const Vector& point, Evaluation& out) override;
  [[nodiscard]] double step_length(const Vector& step) const override {
    return predictors_.step_length(step);
  }

  [[nodiscard]] NewtonControl control() const;
  Vector means(const Vector& point);
  // The log-likelihood with its constants, and with no penalty.
  double full_value(const Vector& point);

  // The dispersion at which Pearson's statistic for these means equals its
  // degrees of freedom, and that number, given those that the `model` takes.
  struct Dispersion {
    double value;
    double freedom;
  };
  [[nodiscard]] Dispersion pearson(const Vector& means, double model) const;

  void set_dispersion(const double value) { dispersion_ = value; }
  // Each parameter's precision about zero.
  void set_penalty(const Vector& precision) { precision_ = precision; }

 private:
  [[nodiscard]] double excess(Index row, double dispersion) const;
  [[nodiscard]] Jet<1> term(Index row, double predictor) const;

  RowPredictors predictors_;
  Cases cases_;
  double dispersion_ = 0;
  Vector precision_;
};

}  // namespace hiddenherd
