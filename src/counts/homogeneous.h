// The Poisson estimator from frequencies, as a regression with no covariates.
#ifndef HIDDENHERD_COUNTS_HOMOGENEOUS_H
#define HIDDENHERD_COUNTS_HOMOGENEOUS_H

#include "counts/estimators.h"
#include "counts/table.h"

namespace hiddenherd {

// An intercept-only table. The Poisson likelihood depends on the counts only
// through their sum, so an open class whose mean is known takes that count.
CountTable poisson_table(const Frequencies& frequencies);

Estimate homogeneous_poisson(const Frequencies& frequencies);

}  // namespace hiddenherd

#endif
