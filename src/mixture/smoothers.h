// Count models in which a holding's own count says how many hidden holdings it
// stands for. Being count models, they are summed within strata, drawn from and
// predicted by the same code as the rest. Their h carries no derivatives: its
// variance comes from the bootstrap.
#pragma once

#include <memory>

#include "mixture/mixing.h"

namespace hiddenherd {

// With `smoothed`, h = 1 / (exp(r) - 1) at the posterior mean r of the rate;
// without, h is the posterior mean of 1 / (exp(rate) - 1).
Model mixture_model(const Mixing& mixing, bool smoothed);

// The smoothed h under the gamma prior that a zero-truncated model implies.
Model gamma_smoother(const Model& model);

// The smoothed h with the rate (y + 1) f(y + 1) / f(y), and zero where that is
// zero or hidden by an open class.
Model robbins_smoother(const CountTable& table, const Vector& weight);

}  // namespace hiddenherd
