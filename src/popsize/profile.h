// Profile likelihood limits. One that does not exist is infinite, and one that
// could not be found is NaN.
#pragma once

#include "popsize/refit.h"

namespace hiddenherd {

// For the number hidden, given its estimate and standard error. The analysis
// has one stratum.
Limits profile_hidden(const Analysis& analysis, double hidden, double error,
                      double z);

// For a linear combination of the working parameters.
Limits profile_combination(const Analysis& analysis, const Vector& combination,
                           double z);

}  // namespace hiddenherd
