// Limits for the hidden holdings from two neighbouring frequencies.
#pragma once

#include "numeric/algebra.h"

namespace hiddenherd {

// The holdings with `count` cases, which is 1 or 2, and with one more.
struct Pair {
  double low;
  double high;
  double count = 1;
};

// Likelihood ratio limits for f_0, where the three frequencies stand as
// `factor` to the Poisson's terms lambda^y / y!. The upper may be infinite.
Limits bounded_limits(const Pair& pair, double factor, double z);

// The ones and twos that would give Chao's estimator, times `factor`, this
// value and variance. Without covariates they are the real ones.
Pair equivalent_pair(double hidden, double variance, double factor);

}  // namespace hiddenherd
