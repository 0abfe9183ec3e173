#include "survey/survey_profile.h"

#include <cmath>
#include <optional>

#include "numeric/roots.h"
#include "numeric/slice.h"

namespace hiddenherd {

SurveyProfile::SurveyProfile(SurveySearch& search,
                             const Explanations& explanations,
                             const Vector& combination, const bool plug_in,
                             const HerdMean* const mean, const double offset)
    : search_(search),
      explanations_(explanations),
      combination_(combination),
      plug_in_(plug_in),
      mean_(mean),
      offset_(offset),
      held_(search.fixed()) {
  const Index size = search.survey().coefficients();
  const Index others = combination.size() - size;
  const bool of_test = combination.tail(others).any();
  if (plug_in) {
    held_.setConstant(of_test);
    held_.segment(size, search.survey().accuracies()).setConstant(true);
  }
  held_.tail(others) =
      held_.tail(others) && combination.tail(others).array() == 0;
  // With the only coefficient fixed, what is left has one maximum.
  single_ = plug_in || (size == 1 && !of_test);
  for (const Explanation& each : explanations) {
    const bool near =
        each.log_likelihood > explanations.front().log_likelihood - 10;
    if (starts_.empty() || (!single_ && near))
      starts_.push_back({search.interior(each.parameters, held_), combination});
  }
}

double SurveyProfile::value_at(const Vector& point) const {
  const double value = combination_.dot(point);
  if (mean_ == nullptr) return value;
  const double sigma = herd_sigma(point[point.size() - 1]).value;
  return mean_->match(value + offset_, sigma, 0) - offset_;
}

SurveyProfile::Height SurveyProfile::climb(const double value,
                                           const Start& start) {
  SurveyLikelihood& likelihood = search_.likelihood(held_);
  NewtonControl control = likelihood.control();
  // The value's error is the square of this.
  control.tolerance = 1e-5;
  control.evaluate_last = false;
  std::optional<AtMeanLogit> at_mean;
  if (mean_ != nullptr)
    at_mean.emplace(likelihood, *mean_, combination_, value + offset_);
  Slice slice(at_mean ? static_cast<Objective&>(*at_mean) : likelihood,
              combination_, control.scale);
  Vector point = start.point + (value - combination_.dot(start.point)) /
                                   combination_.dot(start.direction) *
                                   start.direction;
  const NewtonStatus status = newton_.maximise(slice, point, control);
  return {status.iterations > 0 ? newton_.evaluation().value : not_a_number,
          status.converged};
}

double SurveyProfile::at(const double value, const double enough) {
  double best = not_a_number;
  bool converged = false;
  for (const Start& start : starts_) {
    const Height found = climb(value, start);
    best = std::fmax(best, found.value);
    converged = converged || found.converged;
  }
  return converged || best > enough ? best : not_a_number;
}

// Moving straight to a slice shifts every prevalence, perhaps to where none has
// a slope. This way leaves the highest of them alone.
SurveyProfile::Start SurveyProfile::pivoted(const Vector& point) const {
  const Survey& survey = search_.survey();
  const Index size = survey.coefficients();
  Index highest = 0;
  survey.design.lazyProduct(point.head(size)).maxCoeff(&highest);
  const Vector anchor = survey.design.row(highest).normalized();
  Vector direction = combination_;
  direction.head(size) -= anchor.dot(direction.head(size)) * anchor;
  return {point, direction.norm() > 1e-6 * combination_.norm() ? direction
                                                               : combination_};
}

bool SurveyProfile::finds_higher(const double value, const double height) {
  if (single_) return false;
  std::vector<Vector> points = search_.tilted(starts_.front().point);
  points.push_back(starts_.front().point);
  for (const Vector& point : points) {
    for (const Start& start : {pivoted(point), Start{point, combination_}}) {
      if (climb(value, start).value > height + 1e-3) {
        starts_.push_back(start);
        return true;
      }
    }
  }
  return false;
}

Limits SurveyProfile::limits(const double z, const Limits& bounds) {
  const Explanation& best = explanations_.front();
  const double cut = best.log_likelihood - z * z / 2;
  // The profile may dip between maxima, so the search starts from the outermost
  // of those that are likely enough.
  Limits inner{infinity, -infinity};
  for (const Explanation& each : explanations_) {
    if (&each != &best && (plug_in_ || each.log_likelihood < cut)) continue;
    const double value =
        std::clamp(value_at(each.parameters), bounds.lower, bounds.upper);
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
    const auto cross = [&] {
      return profile_limit([&](const double value) { return at(value, cut); },
                           from, best.log_likelihood, z,
                           ordinary ? std::min(z * error, width) : 4 * width,
                           bound);
    };
    Crossing found = cross();
    for (int round = 0; round < 5 && found.found == Crossing::Found::root &&
                        finds_higher(found.at, cut);
         ++round) {
      found = cross();
    }
    return found.found == Crossing::Found::bound ? beyond : found.at;
  };
  const double lower = limit(inner.lower, bounds.lower, -infinity);
  return {lower, limit(inner.upper, bounds.upper, infinity)};
}

}  // namespace hiddenherd
