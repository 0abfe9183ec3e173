// Quantiles of a count whose Poisson mean is itself uncertain.
#pragma once

#include "numeric/algebra.h"
#include "numeric/random.h"

namespace hiddenherd {

// The least count that has at least `share` of the chance at or below it, when
// the mean is equally likely to be any of `means` times each of the `spreads`.
// Only a mean of over 10,000 uses `random`.
Vector poisson_quantiles(Vector means, const Vector& spreads, double share,
                         Random& random);

}  // namespace hiddenherd
