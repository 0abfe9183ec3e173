// Count models in which a holding's own count says how many hidden holdings it
// stands for. Being count models, they are summed within strata, drawn from and
// predicted by the same code as the rest. Their h carries no derivatives: its
// variance comes from the bootstrap.
#ifndef HIDDENHERD_MIXTURE_SMOOTHERS_H
#define HIDDENHERD_MIXTURE_SMOOTHERS_H

#include <memory>

#include "mixture/mixing.h"

namespace hiddenherd {

// With `smoothed`, h = 1 / (exp(r) - 1) at the posterior mean r of the rate;
// without, h is the posterior mean of 1 / (exp(rate) - 1).
std::unique_ptr<const CountModel> mixture_model(const Mixing& mixing,
                                                bool smoothed);

// The smoothed h under the gamma prior that a zero-truncated model implies.
std::unique_ptr<const CountModel> gamma_smoother(const ModelSpec& spec);

// The smoothed h with the rate (y + 1) f(y + 1) / f(y), and zero where that is
// zero or hidden by an open class.
std::unique_ptr<const CountModel> robbins_smoother(const CountTable& table,
                                                   const Vector& weight);

}  // namespace hiddenherd

#endif
