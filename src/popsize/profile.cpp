#include "popsize/profile.h"

#include <algorithm>
#include <cmath>

#include "numeric/interrupt.h"
#include "numeric/profile.h"
#include "numeric/roots.h"
#include "popsize/full_likelihood.h"

namespace hiddenherd {
namespace {

// Maximises a sequence of neighbouring objectives, each from the last interior
// maximum, or failing that from the fit's own start.
class Path {
 public:
  explicit Path(const Analysis& analysis)
      : home_(analysis.warm_start()),
        last_(home_),
        control_(newton_control(analysis.table)) {}

  void restart() { last_ = home_; }

  template <class Prepare>
  double maximum(Objective& objective, const Prepare& prepare) {
    check_interrupt();
    for (const Vector* const start : {&last_, &home_}) {
      Vector point = *start;
      prepare(point);
      if (!newton_.maximise(objective, point, control_).converged) continue;
      if (newton_.flat_directions().cols() == 0) last_ = point;
      return newton_.evaluation().value;
    }
    return not_a_number;
  }

 private:
  Vector home_;
  Vector last_;
  NewtonControl control_;
  Newton newton_;
};

}  // namespace

// The search is in x = log(1 + hidden).
Limits profile_hidden(const Analysis& analysis, const double hidden,
                      const double error, const double z) {
  // With no holding expected to hide, the likelihood is too steep to search.
  if (hidden < 1e-9) return {0, hidden};
  const auto full = full_likelihood(analysis);
  FullLikelihood& likelihood = *full;
  Path path(analysis);
  const auto profile = [&](const double x) {
    likelihood.set_hidden(std::max(std::expm1(x), 1e-12));
    return path.maximum(likelihood, [](const Vector& /*point*/) {});
  };
  const auto slope = [&](const double x) {
    return std::isnan(profile(x)) ? not_a_number : likelihood.slope();
  };
  const double start = std::log1p(std::min(hidden, likelihood.most()));
  const double step = std::min(std::max(error, 0.5) / (1 + hidden), 1.0);
  // A profile still high at a million times the estimate never falls.
  const double most = likelihood.most();
  const double far =
      std::isfinite(most) ? std::log1p(most) : start + std::log(1e6);
  const double first = slope(start);
  const double peak = find_crossing(slope, start, first, step / 2,
                                    first > 0 ? far : 0, 1e-5 * step)
                          .at;
  if (std::isnan(peak)) return {not_a_number, not_a_number};
  const double top = profile(peak);
  const Crossing upper = profile_limit(profile, peak, top, z, z * step, far);
  path.restart();
  const Crossing lower = profile_limit(profile, peak, top, z, z * step, 0);
  return {std::expm1(lower.at),
          upper.found == Crossing::Found::bound ? most : std::expm1(upper.at)};
}

Limits profile_combination(const Analysis& analysis, const Vector& combination,
                           const double z) {
  const Solution& fit = analysis.solution;
  Likelihood likelihood(analysis.model, analysis.table, analysis.table.weight,
                        analysis.penalty);
  const Vector ridge = fit.covariance.lazyProduct(combination);
  // No linear predictor can move further than this.
  constexpr double furthest = 100;
  return profile_interval(likelihood, Measure(combination), fit.parameters,
                          fit.covariance, newton_control(analysis.table), z,
                          furthest * combination.dot(ridge) /
                              largest_change(analysis.table, ridge));
}

}  // namespace hiddenherd
