// What a fit's flat directions mean for each holding.
#pragma once

#include "regression/table.h"

namespace hiddenherd {

enum class Drift { none, falling, rising, free };

// Where the likelihood sends one of a row's predictors: nowhere, towards
// either infinity, or anywhere at all.
Drift predictor_drift(const CountTable& table, const Vector& parameters,
                      const Matrix& flat, Index row, std::size_t part);

// Whether the fit determines the row's count distribution. It still does on a
// boundary that is a simpler model, such as the negative binomial's Poisson.
bool identified(const CountModel& model, const CountTable& table,
                const Vector& parameters, const Matrix& flat, Index row);

}  // namespace hiddenherd
