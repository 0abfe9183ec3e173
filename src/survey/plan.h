// What a survey that is still to be run would show.
#pragma once

#include "survey/herds.h"

namespace hiddenherd {

struct Plan {
  // The kinds of unit that are sampled, with each one's share and
  // sensitivities.
  AgeMix sample;
  MatrixView sensitivity;
  // The true specificities, and whether the analysis must estimate them.
  VectorView specificity;
  bool estimated;
  AgeMix population;
  double herd_sigma;
};

struct Yield {
  // What each unit adds to a test's noncentrality, or to one over the variance
  // of a logit. NaN if a fit did not converge.
  double information;
  // The chance that a unit is a true positive.
  double positives;
  // Whether few of the herds that were drawn had a positive.
  bool rough = false;
};

// The likelihood ratio test between two surveys with these logits at birth.
Yield planned_change(const Plan& plan, const Vector& logits, double per_herd);

// One survey's estimate of the prevalence, whose `logit` at birth is given; or
// if `above` is not NaN, of the share of herds over that logit. This share of
// herds is `affected`, and those have the `median` logit.
struct Aim {
  double logit;
  double affected;
  double median;
  double above;
};
Yield planned_precision(const Plan& plan, const Aim& aim, double per_herd);

}  // namespace hiddenherd
