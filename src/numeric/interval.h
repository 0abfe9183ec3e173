#ifndef HIDDENHERD_NUMERIC_INTERVAL_H
#define HIDDENHERD_NUMERIC_INTERVAL_H

#include <cmath>

namespace hiddenherd {

struct Limits {
  double lower;
  double upper;
};

// Limits for N that treat the hidden number as log-normal, and so never fall
// below the number observed. z is the normal quantile.
inline Limits lognormal_limits(const double observed, const double hidden,
                               const double variance, const double z) {
  if (hidden == 0 || variance == 0)
    return {observed + hidden, observed + hidden};
  const double log_ratio = std::log(variance) - 2 * std::log(hidden);
  const double log_variance =
      log_ratio > 40 ? log_ratio : std::log1p(std::exp(log_ratio));
  const double factor = std::exp(z * std::sqrt(log_variance));
  return {observed + hidden / factor, observed + hidden * factor};
}

inline Limits wald_limits(const double observed, const double hidden,
                          const double variance, const double z) {
  const double margin = z * std::sqrt(variance);
  return {observed + hidden - margin, observed + hidden + margin};
}

}  // namespace hiddenherd

#endif
