#ifndef HIDDENHERD_COUNTS_FIRTH_H
#define HIDDENHERD_COUNTS_FIRTH_H

#include "counts/table.h"
#include "numeric/newton.h"

namespace hiddenherd {

// Adds half the log-determinant of the expected information, with its
// derivatives. In the logistic and zero-truncated Poisson regressions, whose
// links are canonical, this removes the coefficients' first-order bias (Firth
// 1993, Biometrika) and keeps them finite. Holdings in an open class add
// nothing to it, or it would reward a rate without bound.
void add_firth_penalty(const CountModel& model, const CountTable& table,
                       const Vector& weight, const Vector& parameters,
                       Evaluation& out);

}  // namespace hiddenherd

#endif
