// Fits birth cohorts, and finds the limits of what is asked of the fit.
#pragma once

#include "cohorts/likelihood.h"
#include "numeric/profile.h"

namespace hiddenherd {

struct CohortModel {
  // The number of parameters of the births, and of the last of those that make
  // up a smooth.
  Index births;
  Index smooth;
  // NaN if it is to be estimated.
  double dispersion;
};

struct CohortFit {
  Vector parameters;
  Matrix covariance;
  // Directions in which the maximum is on a boundary, or is not determined.
  Matrix flat;
  // The smooth's penalty on each parameter.
  Vector precision;
  double dispersion;
  // The degrees of freedom of the parameters, and those left to the dispersion.
  double freedom;
  double left;
  bool converged;
};

CohortFit fit_cohorts(CohortLikelihood& likelihood, const CohortModel& model,
                      const Vector& start);

// The predictor of a programme's only row, as a function of the parameters.
class RowMeasure final : public Measure {
 public:
  RowMeasure(RowPredictors& row, const Vector& top);

  [[nodiscard]] bool linear() const override { return false; }
  void evaluate(const Vector& parameters, Evaluation& out) const override;

 private:
  RowPredictors& row_;
};

struct Figure {
  double estimate;
  Limits limits;
};

// Limits are at `z`: from the profile, or with a smooth from the normal
// approximation. An estimate on a boundary is infinite, and has its one limit
// from the profile at `edge_z`. An estimate that nothing determines is NaN.
Figure cohort_figure(CohortLikelihood& likelihood, const CohortFit& fit,
                     const Measure& measure, double z, double edge_z);

}  // namespace hiddenherd
