#pragma once

#include "numeric/newton.h"
#include "regression/table.h"

namespace hiddenherd {

// Adds a term's value and derivatives to a log-likelihood's. Null is no
// penalty.
using Penalty = void (*)(const CountModel& model, const CountTable& table,
                         const Vector& weight, const Vector& parameters,
                         Evaluation& out);

// Half the log-determinant of the expected information. Where the link is
// canonical, this removes the coefficients' first-order bias (Firth 1993,
// Biometrika) and keeps them finite. Holdings in an open class add nothing to
// it, or it would reward a rate without bound.
void add_firth(const CountModel& model, const CountTable& table,
               const Vector& weight, const Vector& parameters, Evaluation& out);

}  // namespace hiddenherd
