// What every base distribution has. Each gives, as functions of its linear
// predictors, the few things that Poisson does. Truncation, censoring and
// inflation are built on them. R is a double, or a pack of holdings for which
// only the constructor, log_zero() and log_probability() are needed.
#pragma once

#include <algorithm>
#include <array>

#include "numeric/gamma.h"
#include "numeric/log_space.h"
#include "numeric/random.h"

namespace hiddenherd {

// One holding's linear predictors: that of the count, then the distribution's
// own, then the observation model's own. One with no columns is a known number.
inline constexpr std::size_t max_predictors = 3;
template <class R>
using PredictorsOf = std::array<R, max_predictors>;
using Predictors = PredictorsOf<double>;

// Separated data drives predictors without bound. Within this range the
// squares of their exponentials, and of ratios of them, stay finite.
inline constexpr double predictor_bound = 150;

inline double bounded(const double predictor) {
  return std::clamp(predictor, -predictor_bound, predictor_bound);
}

// A lane past the bound is left to be worked out alone.
template <std::ptrdiff_t Width>
HIDDENHERD_INLINE Pack<Width> bounded(const Pack<Width>& predictor) {
  return by_sign(predictor_bound - magnitude(predictor), not_a_number,
                 predictor);
}

template <std::size_t Size, class R>
struct Distribution {
  static constexpr std::size_t predictors = Size;
  // For each predictor, the sign of the infinity at which the model becomes a
  // simpler one, or zero.
  static constexpr Predictors simpler{};
  // See Traits.
  static constexpr bool canonical = false;
  using Real = R;
  using Term = Jet<Size, R>;

  HIDDENHERD_INLINE static Term predictor(const PredictorsOf<R>& eta,
                                          const std::size_t k) {
    return Term::variable(bounded(eta[k]), k);
  }
};

}  // namespace hiddenherd
