// New surveys drawn from a fit.
#pragma once

#include <cstdint>

#include "numeric/parallel.h"
#include "numeric/random.h"
#include "survey/survey.h"

namespace hiddenherd {

// New positives for every row. Every row must have a weight of one.
Matrix draw_positives(const Survey& survey, const Vector& parameters,
                      Random& random);

// Refits new surveys. `out` gets a row for each, holding settled_logit() of
// each column of `combinations`.
void bootstrap_survey(const Survey& survey, const Vector& parameters,
                      const Matrix& combinations, const Vector& offsets,
                      std::uint64_t seed, const Schedule& schedule,
                      Eigen::Ref<Matrix> out);

}  // namespace hiddenherd
