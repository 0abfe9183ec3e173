// The likelihood of a batch of animals for which only each test's number of
// positives is known.
#pragma once

#include <vector>

#include "numeric/newton.h"

namespace hiddenherd {

struct TestResult {
  double positives;
  double logit_sensitivity;
  double logit_false_positive;
};

// The log of  sum_i Bin(i; N, P) prod_t sum_d Bin(d; i, Se_t) Bin(D_t - d; N -
// i, Fp_t),  with derivatives in logit P and then each logit Fp, and
// if `sensitivities` then each logit Se.
void batch_likelihood(double animals, double logit_prevalence,
                      const std::vector<TestResult>& results, Evaluation& out,
                      bool sensitivities = false);

}  // namespace hiddenherd
