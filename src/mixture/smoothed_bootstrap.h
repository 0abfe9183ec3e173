#pragma once

#include <functional>
#include <memory>

#include "mixture/mixture_search.h"
#include "resample/bootstrap.h"

namespace hiddenherd {

// A smoother with its parameters; no model if the fit failed.
struct Smoothing {
  Model model;
  Vector parameters;
};

// Fits a smoother to a table in the analysis's working coordinates. Threads
// share one, so it must keep no state.
using Resmooth = std::function<Smoothing(const CountTable&, const Vector&)>;

// Without covariates the choice of the number of components is repeated too.
Resmooth mixture_refits(const Analysis& analysis, const Mixing& fitted,
                        const MixturePlan& plan, bool smoothed);
Resmooth gamma_refits(const Analysis& analysis, const Model& model);
Resmooth robbins_refits(const Analysis& analysis);

// As bootstrap_fit(), for an analysis whose model is a smoother.
void bootstrap_smoother(const Analysis& analysis, const Resmooth& resmooth,
                        const BootstrapPlan& plan, Eigen::Ref<Matrix> out);

}  // namespace hiddenherd
