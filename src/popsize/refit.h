#pragma once

#include "popsize/horvitz_thompson.h"

namespace hiddenherd {

// A fit with its holdings, as resampling and profiling need it.
struct Analysis {
  const CountModel& model;
  const CountTable& table;
  const Solution& solution;
  // The holdings in each stratum that lack a covariate and stand for hidden
  // ones.
  Vector incomplete;
  Penalty penalty = nullptr;

  // The fitted parameters, unless they lie where the likelihood is too flat
  // for a refit to find its way back.
  [[nodiscard]] Vector warm_start() const;
};

// Where the refits of an analysis start. Threads share one.
class RefitStart {
 public:
  explicit RefitStart(const Analysis& of);

  // For a refit as in Refit::fit(). On the fit's own rows, this is a Newton
  // step on from the fit, by its own curvature and its rows' own slopes.
  void set(const CountTable& table, const Vector& weight, const Vector& tilt,
           Vector& out) const;

  const Analysis& analysis;

 private:
  Vector parameters_;
  // Empty if the fit is no plain maximum.
  std::vector<TermBlock> terms_;
};

// Refits a model to other weights or counts. One serves one thread, and reuses
// its workspace.
class Refit {
 public:
  Refit(const RefitStart& start, double tolerance);

  // A `tilt` times the parameters is added to the log-likelihood.
  bool fit(const CountTable& table, const Vector& weight,
           const Vector& tilt = {});

  // Each stratum's hidden holdings under the last fit: infinite where the
  // estimate diverges, and NaN where the fit says nothing about it.
  const Vector& hidden(const CountTable& table, const Vector& weight,
                       const Vector& incomplete);

  [[nodiscard]] const Vector& parameters() const { return parameters_; }
  [[nodiscard]] const Matrix& flat() const { return flat_; }

 private:
  const CountModel& model_;
  const RefitStart& start_;
  NewtonControl control_;
  Newton newton_;
  Vector parameters_;
  Matrix flat_;
  HiddenSums sums_;
  Vector hidden_;
};

}  // namespace hiddenherd
