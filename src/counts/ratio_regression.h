#ifndef HIDDENHERD_COUNTS_RATIO_REGRESSION_H
#define HIDDENHERD_COUNTS_RATIO_REGRESSION_H

#include "counts/estimators.h"

namespace hiddenherd {

// Regresses log(f[j + 1] / f[j]) on log(j + 1), weighting each ratio by the
// inverse of its variance, and carries the twos back along the line to zero.
Estimate ratio_regression(const Frequencies& frequencies);

}  // namespace hiddenherd

#endif
