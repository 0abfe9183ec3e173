#pragma once

#include <algorithm>
#include <cmath>

#include "observation/model.h"

namespace hiddenherd {

// The signed root of twice what a holding would gain from a count predictor of
// its own. Its likelihood has one peak, found by bisecting the slope.
inline double deviance_residual(const CountModel& model, Predictors eta,
                                const double y, const bool open) {
  const auto at = [&] {
    return model.quantity(Quantity::log_likelihood, eta, y, open);
  };
  const CountModel::Term fitted = at();
  double best = open ? 0 : fitted.value;
  // Beyond these, the slope of a count at the model's edge is rounding error.
  double low = -30;
  double high = 30;
  while (!open && high - low > 1e-9) {
    eta[0] = (low + high) / 2;
    const CountModel::Term term = at();
    best = std::max(best, term.value);
    (term.first[0] > 0 ? low : high) = eta[0];
  }
  return std::copysign(std::sqrt(2 * std::max(best - fitted.value, 0.0)),
                       fitted.first[0]);
}

}  // namespace hiddenherd
