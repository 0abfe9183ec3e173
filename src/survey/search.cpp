#include "survey/search.h"

#include <array>
#include <cmath>
#include <utility>

namespace hiddenherd {
namespace {

// Log-likelihoods this close are equal.
constexpr double tie = 1e-6;

// A chance whose logit is beyond this, six in a million, has all but reached
// its boundary.
constexpr double nearly_certain = 12;

// Where a search starts, unless the data suggest better: a sensitivity of 90%,
// herds whose odds differ about twofold, and a prevalence of at most 90%.
constexpr double usual_sensitivity_logit = 2.2;
constexpr double usual_spread = 0.7;
constexpr double highest_birth = 0.9;

// A start is off its boundary once it expects this many positives in all.
constexpr double few_positives = 0.3;

// The logit at one end of a covariate, and its fall to the other end.
constexpr std::array<std::pair<double, double>, 3> tilts{
    {{-2, 30}, {2, 20}, {12, 16}}};

double logit_at(const Explanation& at, const Estimand& estimand) {
  const double logit = estimand.value(at.parameters);
  return std::abs(logit) < boundary_logit ? logit
                                          : std::copysign(infinity, logit);
}

}  // namespace

SurveySearch::SurveySearch(const Survey& survey)
    : survey_(survey),
      blocks_(survey.blocks()),
      likelihood_(survey),
      tested_(Vector::Zero(survey.tests())),
      positives_(tested_),
      yield_(tested_),
      fixed_(Flags::Constant(blocks_.size(), false)) {
  constexpr double small = 1e-6;
  for (Index row = 0; row < survey.rows(); ++row) {
    const double animals = survey.weight[row] * survey.sampled[row];
    const double still_infected =
        survey.units.prevalence(survey.kind[row], small).odds / small;
    for (Index t = 0; t < survey.tests(); ++t) {
      if (std::isnan(survey.positives(row, t))) continue;
      tested_[t] += animals;
      positives_[t] += survey.weight[row] * survey.positives(row, t);
      yield_[t] +=
          animals * still_infected * survey.sensitivity(survey.kind[row], t);
    }
  }
  Vector all = positives_;
  if (survey.validation.size() > 0)
    all += survey.validation.col(0).head(survey.tests());
  blocks_.errors.of(fixed_) =
      !survey.specificity.array().isNaN() || all.array() == 0;
}

Vector SurveySearch::project(const Vector& link) const {
  return survey_.design.transpose().lazyProduct(
      (link - survey_.offset).cwiseProduct(survey_.share).eval());
}

void SurveySearch::set_affected(Vector& point, const double logit) const {
  if (!survey_.has_free_herds()) return;
  blocks_.affected.of(point) =
      logit * survey_.affected.transpose().lazyProduct(survey_.share);
}

// A point with this prevalence at birth everywhere, at which the positives that
// are left over are errors. The logits of the estimated sensitivities are
// lowered by the `doubt`.
Vector SurveySearch::start_at(const double birth, const double doubt) const {
  Vector point(blocks_.size());
  // If herds may be free, half are, and the rest have twice the odds.
  const double logit =
      logit_of(birth) + (survey_.has_free_herds() ? log_two : 0);
  blocks_.infection.of(point) =
      project(Vector::Constant(survey_.share.size(), logit));
  for (Index t = 0; t < survey_.tests(); ++t) {
    // At least one positive in twenty starts as an error.
    const double errors =
        std::max(positives_[t] - birth * yield_[t], 0.05 * positives_[t]);
    const double given = survey_.specificity[t];
    blocks_.errors.of(point)[t] =
        logit_of(std::isnan(given) ? errors / (tested_[t] + 1) : 1 - given);
  }
  blocks_.sensitivities.of(point).setConstant(usual_sensitivity_logit - doubt);
  for (Index a = 0; a < survey_.validation.rows(); ++a) {
    const auto study = survey_.validation.row(a);
    const Index k = blocks_.accuracies().start + a;
    if (study[1] > 0 && !fixed_[k])
      point[k] = logit_of((study[0] + 0.5) / (study[1] + 1));
  }
  blocks_.spread.of(point).setConstant(usual_spread);
  set_affected(point, 0);
  return point;
}

// Whether the tests are positive more often in clear animals than in infected.
bool SurveySearch::mirrored(const Vector& point) const {
  double gap = 0;
  for (Index k = 0; k < survey_.estimated.size(); ++k) {
    gap += chance_of(blocks_.sensitivities.of(point)[k]) -
           chance_of(blocks_.errors.of(point)[survey_.estimated[k]]);
  }
  return gap < 0;
}

Vector SurveySearch::interior(Vector point, const Flags& held) const {
  const Vector link = survey_.links(point);
  const auto beyond = link.array().abs() > boundary_logit;
  if (!blocks_.infection.of(held).any() && beyond.any()) {
    const double low =
        std::min(std::log(few_positives / (1 + yield_.maxCoeff())), -3.0);
    blocks_.infection.of(point) =
        project(beyond.select(link.array().max(low).min(3), link));
  }
  // The bounds on the logits below only keep the likelihood's slope from
  // vanishing at the start. The climb is free to leave them.
  if (survey_.has_free_herds() && !blocks_.affected.of(held).any()) {
    const Vector share = survey_.affected_links(point);
    blocks_.affected.of(point) = survey_.affected.transpose().lazyProduct(
        Vector(share.cwiseMax(-6).cwiseMin(3).cwiseProduct(survey_.share)));
  }
  const auto keep_within = [&](const Block& block, const double low,
                               const double high) {
    for (Index k = block.start; k < block.end(); ++k) {
      if (!held[k]) point[k] = std::clamp(point[k], low, high);
    }
  };
  for (Index t = 0; t < survey_.tests(); ++t) {
    const double low = std::log(few_positives / (1 + tested_[t]));
    keep_within({blocks_.errors.start + t, 1}, low, -low);
  }
  keep_within(blocks_.sensitivities, -5, 5);
  // No fit would leave a sigma of zero.
  keep_within(blocks_.spread, 0.3, largest_sigma);
  return point;
}

std::vector<Vector> SurveySearch::tilted(const Vector& point) const {
  // Past these sizes the further fits would take minutes.
  constexpr Index most_groups = 10000;
  constexpr Index most_columns = 8;
  std::vector<Vector> out;
  if (survey_.design.rows() > most_groups || survey_.has_herds()) return out;
  // Many groups with a prevalence each lie along no covariate.
  if (survey_.saturated() && blocks_.infection.size > most_columns) return out;
  for (Index j = 0; j < std::min(blocks_.infection.size, most_columns); ++j) {
    const auto column = survey_.design.col(j).array();
    const double range = column.maxCoeff() - column.minCoeff();
    if (range < 1e-8) continue;
    for (const double sign : {1, -1}) {
      const Vector place = sign * column / range;
      for (const auto& [top, fall] : tilts) {
        out.push_back(point);
        blocks_.infection.of(out.back()) =
            project(top + fall * (place.array() - place.maxCoeff()));
      }
    }
  }
  return out;
}

// The solver stops where the likelihood has flattened on its way to a boundary.
// This goes the rest of the way, unless the flat direction is a ridge.
void SurveySearch::push_to_boundary(Explanation& found) {
  Evaluation there;
  for (const Block& block : {blocks_.infection, blocks_.affected}) {
    if (block.size == 0) continue;
    const Matrix flat = found.flat.middleRows(block.start, block.size);
    Vector outward = block.of(found.parameters);
    // Large pools are all infected while the animals' logit is still negative,
    // so every logit that is not near its lower boundary is pushed upwards, and
    // three times as far.
    if (survey_.units.pool.size() > 0 && block.start == blocks_.infection.start)
      outward =
          3 * project(survey_.links(found.parameters).array() + nearly_certain);
    const Vector along = flat.transpose().lazyProduct(outward);
    Vector pushed = found.parameters;
    // Ten times a logit at which the likelihood is flat is past boundary_logit.
    block.of(pushed) += 9 * flat.lazyProduct(along);
    likelihood_.evaluate(pushed, there);
    if (there.value >=
        found.log_likelihood - likelihood_.control().noise - 1e-9) {
      found.parameters = pushed;
      found.log_likelihood = there.value;
    }
  }
}

Explanation SurveySearch::climb(Vector point, Flags held) {
  Explanation out;
  bool pinned = true;
  while (pinned) {
    const NewtonStatus status =
        newton_.maximise(likelihood(held), point, likelihood_.control());
    if (status.iterations == 0) return out;
    out = {point, newton_.evaluation().value, status.converged,
           newton_.covariance(), newton_.flat_directions()};
    pinned = false;
    const Block accuracies = blocks_.accuracies();
    for (Index k = accuracies.start; k < accuracies.end(); ++k) {
      // An accuracy that is far out, and along which the likelihood is flat, is
      // put on its boundary and held there while the others climb again.
      if (held[k] || std::abs(point[k]) < nearly_certain ||
          out.flat.row(k).squaredNorm() < 0.99)
        continue;
      point[k] = std::copysign(certain_logit, point[k]);
      pinned = held[k] = true;
    }
  }
  if (out.flat.cols() > 0) push_to_boundary(out);
  if (survey_.has_herds()) {
    // The same sigma, from a parameter in the sine's first quarter.
    const Index spread = blocks_.spread.start;
    const Jet<1> sigma = herd_sigma(point[spread]);
    out.parameters[spread] =
        std::abs(sigma.value) < 1e-4 ? 0 : spread_parameter(sigma.value);
    if (sigma.value * sigma.first[0] < 0) {
      out.covariance.row(spread) *= -1;
      out.covariance.col(spread) *= -1;
    }
  }
  return out;
}

Explanations SurveySearch::explain() {
  Explanations found;
  const auto keep = [&](Explanation each) {
    if (std::isnan(each.log_likelihood) || mirrored(each.parameters)) return;
    const double margin = 0.1 * tie + likelihood_.control().noise;
    const auto worse =
        std::find_if(found.begin(), found.end(), [&](const Explanation& other) {
          return each.log_likelihood >
                 other.log_likelihood +
                     (each.converged && !other.converged ? -margin : margin);
        });
    found.insert(worse, std::move(each));
  };
  // The starting prevalences are those that each test's positives would give if
  // none were false, and one far to either side. Close neighbours are skipped.
  std::vector<double> births{0.5};
  for (Index t = 0; t < survey_.tests(); ++t) {
    if (positives_[t] > 0)
      births.push_back(std::min(positives_[t] / yield_[t], highest_birth));
  }
  std::sort(births.begin(), births.end());
  births.insert(births.begin(), births.front() / 30);
  // A herd's integral is dear, and known tests leave no rival explanation.
  if (survey_.has_herds() && knows_tests()) births = {births[1]};
  double last = 0;
  for (const double birth : births) {
    if (birth < 2 * last) continue;
    keep(climb(start_at(last = birth), fixed_));
    if (survey_.estimated.size() > 0) keep(climb(start_at(birth, 2), fixed_));
  }
  // The share affected has no rival maximum if the standard error of its logit
  // is under about 0.4.
  constexpr double close_variance = 0.15;
  const auto vague = [&](const Explanation& best) {
    return !best.converged || best.flat.cols() > 0 ||
           best.covariance.diagonal()
                   .segment(blocks_.affected.start, blocks_.affected.size)
                   .maxCoeff() > close_variance;
  };
  if (survey_.has_free_herds() && (found.empty() || vague(found.front()))) {
    // Two more starts have about the same mean prevalence: few herds affected,
    // and those heavily; then nearly all affected, but very unequally.
    Vector few = start_at(std::min(5 * last + 0.005, 0.4));
    set_affected(few, logit_of(std::min(2 * last + 0.005, 0.3)));
    keep(climb(few, fixed_));
    Vector most = start_at(last / 4);
    set_affected(most, 3);
    blocks_.spread.of(most).setConstant(2);
    keep(climb(most, fixed_));
  }
  if (found.empty()) return found;
  // The boundaries are tried directly: first that every positive is an error,
  // and then, for each test in turn, that none of its positives is.
  Flags held = fixed_;
  Vector none = start_at(0);
  blocks_.infection.of(held).setConstant(true);
  blocks_.spread.of(held).setConstant(true);
  blocks_.spread.of(none).setZero();
  blocks_.affected.of(held).setConstant(true);
  set_affected(none, -certain_logit);
  keep(climb(none, held));
  const Vector best = found.front().parameters;
  for (Index t = 0; t < survey_.tests(); ++t) {
    const Index k = blocks_.errors.start + t;
    const bool errs =
        survey_.validation.size() > 0 && survey_.validation(t, 0) > 0;
    if (fixed_[k] || errs || best[k] < -boundary_logit) continue;
    held = fixed_;
    held[k] = true;
    Vector point = start_at(std::min(positives_[t] / yield_[t], highest_birth));
    point[k] = -certain_logit;
    keep(climb(point, held));
  }
  for (const Vector& point : tilted(start_at(0))) keep(climb(point, fixed_));
  // If the best fit is now one that held a parameter on its boundary, freeing
  // that parameter may give a better one.
  if (found.front().parameters != best)
    keep(climb(interior(found.front().parameters, fixed_), fixed_));
  // Many starts reach one maximum, which is listed once. Two fits are the same
  // if they tie, and their animals' mean logit agrees.
  Explanations out;
  const auto summary = [&](const Explanation& each) {
    const Vector link = survey_.links(each.parameters);
    return survey_.share.dot(
        link.cwiseMax(-boundary_logit).cwiseMin(boundary_logit));
  };
  for (Explanation& each : found) {
    const bool known =
        std::any_of(out.begin(), out.end(), [&](const Explanation& other) {
          return other.log_likelihood - each.log_likelihood < tie &&
                 std::abs(summary(other) - summary(each)) < 1e-3;
        });
    if (!known && (each.converged || out.empty()))
      out.push_back(std::move(each));
  }
  return out;
}

Explanation SurveySearch::explain_near(const Vector& parameters) {
  if (knows_tests()) {
    Vector start = interior(parameters, fixed_);
    const Vector usual = start_at(0);
    blocks_.accuracies().of(start) = blocks_.accuracies().of(usual);
    Explanation found = climb(start, fixed_);
    if (found.converged && found.flat.cols() == 0) return found;
  }
  const Explanations all = explain();
  return all.empty() ? Explanation{parameters, not_a_number, false, {}, {}}
                     : all.front();
}

double settled_logit(const Explanations& explanations, const Target& target,
                     const Index which) {
  const Estimand estimand(target, which, true);
  if (explanations.empty() || !explanations.front().converged)
    return not_a_number;
  const Explanation& best = explanations.front();
  const double logit = logit_at(best, estimand);
  if (std::isfinite(logit) && best.flat.cols() > 0) {
    const Vector slope = Estimand(target, which).gradient(best.parameters);
    // An estimand that changes along a flat direction is not determined.
    if (best.flat.transpose().lazyProduct(slope).norm() > 1e-4 * slope.norm())
      return not_a_number;
  }
  for (const Explanation& other : explanations) {
    if (&other == &best || best.log_likelihood - other.log_likelihood >= tie)
      continue;
    const double rival = logit_at(other, estimand);
    constexpr double same_logit = 0.05;
    if (rival != logit && std::abs(rival - logit) > same_logit)
      return not_a_number;
  }
  return logit;
}

}  // namespace hiddenherd
