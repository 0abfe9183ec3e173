#include "survey/survey_profile.h"

#include <cmath>

#include "numeric/roots.h"
#include "numeric/slice.h"

namespace hiddenherd {

SurveyProfile::SurveyProfile(SurveySearch& search,
                             const Explanations& explanations,
                             const Vector& combination, const bool plug_in)
    : search_(search),
      explanations_(explanations),
      combination_(combination),
      plug_in_(plug_in),
      held_(search.fixed()) {
  const Index tests = search.survey().tests();
  const Index size = combination.size() - tests;
  const bool of_test = combination.tail(tests).any();
  if (plug_in) {
    held_.tail(tests).setConstant(true);
    held_.head(size).setConstant(of_test);
  }
  held_.tail(tests) = held_.tail(tests) && combination.tail(tests).array() == 0;
  // With the only coefficient fixed, what is left has one maximum.
  const bool single = plug_in || (size == 1 && !of_test);
  for (const Explanation& each : explanations) {
    const bool near =
        each.log_likelihood > explanations.front().log_likelihood - 10;
    if (starts_.empty() || (!single && near))
      starts_.push_back(search.interior(each.parameters, held_));
  }
}

double SurveyProfile::at(const double value) {
  SurveyLikelihood& likelihood = search_.likelihood(held_);
  NewtonControl control = likelihood.control();
  // The value's error is the square of this.
  control.tolerance = 1e-5;
  control.evaluate_last = false;
  Slice slice(likelihood, combination_, control.scale);
  double best = not_a_number;
  for (Vector point : starts_) {
    slice.fix(value, point);
    if (newton_.maximise(slice, point, control).converged)
      best = std::fmax(best, newton_.evaluation().value);
  }
  return best;
}

Limits SurveyProfile::limits(const double z, const Limits& bounds) {
  const Explanation& best = explanations_.front();
  const double cut = best.log_likelihood - z * z / 2;
  // The profile may dip between maxima, so the search starts from the outermost
  // of those that are likely enough.
  Limits inner{infinity, -infinity};
  for (const Explanation& each : explanations_) {
    if (&each != &best && (plug_in_ || each.log_likelihood < cut)) continue;
    const double value = std::clamp(combination_.dot(each.parameters),
                                    bounds.lower, bounds.upper);
    inner = {std::min(inner.lower, value), std::max(inner.upper, value)};
  }
  const double error =
      std::sqrt(combination_.dot(best.covariance.lazyProduct(combination_)));
  const double width = (bounds.upper - bounds.lower) / 40;
  const auto limit = [&](const double from, const double bound,
                         const double beyond) {
    if (from == bound) return beyond;
    const bool ordinary =
        from > bounds.lower && from < bounds.upper && error > 0;
    const Crossing found =
        profile_limit([&](const double value) { return at(value); }, from,
                      best.log_likelihood, z,
                      ordinary ? std::min(z * error, width) : 4 * width, bound);
    return found.found == Crossing::Found::bound ? beyond : found.at;
  };
  const double lower = limit(inner.lower, bounds.lower, -infinity);
  return {lower, limit(inner.upper, bounds.upper, infinity)};
}

}  // namespace hiddenherd
