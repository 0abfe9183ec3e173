// The predictive distribution of each area's hidden holdings.
#pragma once

#include "numeric/parallel.h"
#include "numeric/smoothing.h"
#include "regression/effects.h"

namespace hiddenherd {

struct Areas {
  // Holdings with one or two cases, by stratum and in working coordinates. An
  // area that has none is given stand-ins, which set only its rate.
  const CountTable& table;
  // By area: how many holdings each of those rows counts as, how many more have
  // one or two cases but lack a covariate, and all that were observed.
  Vector real;
  Vector incomplete;
  Vector observed;
};

struct Prediction {
  // A row for each area. For each of the spreads, a lower and an upper limit.
  Matrix limits;
  // The chance that the area hides more for each holding seen than all do.
  Vector worse;
};

// Draws the standard deviations, then the parameters, then the number hidden.
// That is negative binomial, with one more holding's worth for the upper limit.
Prediction predict_areas(const CountModel& model, PenalisedModel& fit,
                         const Vector& sigma, const Areas& areas,
                         const Vector& spreads, double level, Index draws,
                         std::uint64_t seed, const Schedule& schedule);

}  // namespace hiddenherd
