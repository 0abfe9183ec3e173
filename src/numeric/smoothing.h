// The blocks' standard deviations, which say how smooth a fit is.
#pragma once

#include "numeric/penalised.h"

namespace hiddenherd {

struct Smoothness {
  // Exactly zero on the boundary.
  Vector sigma;
  double marginal;
  NewtonStatus status;
};

// Leaves the model at the standard deviations that maximise its laplace(). If
// that is `restricted`, each smooth is searched for its highest maximum.
Smoothness choose_smoothness(PenalisedModel& model, bool restricted,
                             int max_iterations);

// A column for each of `size` equally likely sets of standard deviations, under
// exponential priors of mean 1. Each block's are the quantiles of its posterior
// with the others at their `estimate`.
Matrix posterior_sigmas(PenalisedModel& model, const Vector& estimate,
                        Index size);

}  // namespace hiddenherd
