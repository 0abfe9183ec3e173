#ifndef HIDDENHERD_COUNTS_PREDICTORS_H
#define HIDDENHERD_COUNTS_PREDICTORS_H

#include <algorithm>
#include <array>
#include <cstddef>

namespace hiddenherd {

// One holding's linear predictors: the log mean, then the distribution's own,
// then the observation model's own.
inline constexpr std::size_t max_predictors = 3;
using Predictors = std::array<double, max_predictors>;

// Separated data drives predictors without bound. Within this range the
// squares of their exponentials, and of ratios of them, stay finite.
inline constexpr double predictor_bound = 150;

inline double bounded(const double predictor) {
  return std::clamp(predictor, -predictor_bound, predictor_bound);
}

}  // namespace hiddenherd

#endif
