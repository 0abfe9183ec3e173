// New surveys drawn from a fit.
#pragma once

#include "numeric/random.h"
#include "resample/bootstrap.h"
#include "survey/estimand.h"
#include "survey/rows.h"

namespace hiddenherd {

// New results for a survey's units, and for its validation study. A row of one
// unit that occurs many times becomes a row for each pattern of results that is
// drawn, so the time does not grow with its weight. Any other row is drawn once
// for each time that it occurs.
// The result lasts as long as the `original` and the empty `rows` that it
// fills.
Survey draw_survey(const Survey& original, const Vector& parameters,
                   Random& random, SurveyRows& rows);

// Refits new surveys. `out` gets a row for each, holding settled_logit() of
// each of the target's estimands.
void bootstrap_survey(const Survey& survey, const Vector& parameters,
                      const Target& target, const BootstrapPlan& plan,
                      Eigen::Ref<Matrix> out);

}  // namespace hiddenherd
