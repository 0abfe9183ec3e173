// New surveys drawn from a fit.
#pragma once

#include "numeric/random.h"
#include "resample/bootstrap.h"
#include "survey/estimand.h"

namespace hiddenherd {

// New positives for every row. Every row must have a weight of one.
Matrix draw_positives(const Survey& survey, const Vector& parameters,
                      Random& random);

// Refits new surveys. `out` gets a row for each, holding settled_logit() of
// each of the target's estimands.
void bootstrap_survey(const Survey& survey, const Vector& parameters,
                      const Target& target, const BootstrapPlan& plan,
                      Eigen::Ref<Matrix> out);

}  // namespace hiddenherd
