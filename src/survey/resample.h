// New surveys drawn from a fit.
#pragma once

#include "numeric/random.h"
#include "resample/bootstrap.h"
#include "survey/survey.h"

namespace hiddenherd {

// New positives for every row. Every row must have a weight of one.
Matrix draw_positives(const Survey& survey, const Vector& parameters,
                      Random& random);

// Refits new surveys. `out` gets a row for each, holding settled_logit() of
// each column of `combinations`.
void bootstrap_survey(const Survey& survey, const Vector& parameters,
                      const Matrix& combinations, const Vector& offsets,
                      const BootstrapPlan& plan, Eigen::Ref<Matrix> out);

}  // namespace hiddenherd
