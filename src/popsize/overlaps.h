// The hidden holdings from several lists that overlap. A holding's *history*
// says which lists it is on, and the histories' counts are log-linear.
#pragma once

#include <optional>

#include "numeric/newton.h"

namespace hiddenherd {

// A Poisson regression of the histories' counts. The design's first column is
// the intercept, and the others are zero for a holding on no list, so the
// intercept is the log of the number missed.
class LogLinear : public Objective {
 public:
  LogLinear(Matrix design, Vector counts);

  struct Fit {
    Vector coefficients;
    Matrix covariance;
    Matrix flat;
    double deviance = not_a_number;
    bool converged = false;
    // Zero or infinite on a boundary, and NaN if the counts leave it open.
    double missed = not_a_number;
  };
  [[nodiscard]] const Fit& fit() const { return fit_; }

  // Limits for the number missed, if it is `factor` times what the model says:
  // where adding it as a cell raises the deviance by z^2.
  Limits poisson_limits(double factor, double z);

  // Limits from the multinomial profile likelihood (Cormack 1992, Biometrics).
  Limits multinomial_limits(double z);

  // Profile likelihood limits of a coefficient that the counts determine.
  Limits coefficient_limits(Index column, double z);

  // Minus half the deviance.
  void evaluate(const Vector& point, Evaluation& out) override;
  [[nodiscard]] double step_length(const Vector& step) const override;

 private:
  // The number missed, as Fit has it, unless the intercept has a finite value.
  std::optional<double> boundary();
  // The least deviance with a cell of `missed` holdings added, or NaN.
  double deviance_with(double missed, double factor);
  [[nodiscard]] Vector start() const;
  [[nodiscard]] NewtonControl control() const;
  // The least deviance, or NaN. The search moves `point` to its place.
  double minimise(Vector& point);

  // The last row is that of the holdings missed, and counts only with_missed_.
  Matrix design_;
  Vector counts_;
  bool with_missed_ = false;
  double missed_offset_ = 0;
  double observed_;
  Newton newton_;
  Fit fit_;
};

// The model of the bounded range: independent lists, fitted to the holdings on
// one list or two. Entry h - 1 of `histories` counts the holdings that are on
// the lists whose bits are set in h.
LogLinear low_overlaps(const VectorView& histories);

}  // namespace hiddenherd
