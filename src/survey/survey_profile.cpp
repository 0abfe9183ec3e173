#include "survey/survey_profile.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "numeric/roots.h"
#include "survey/contour.h"

namespace hiddenherd {

SurveyProfile::SurveyProfile(SurveySearch& search,
                             const Explanations& explanations,
                             const Estimand& estimand, const bool plug_in)
    : search_(search),
      explanations_(explanations),
      estimand_(estimand),
      combination_(estimand.combination()),
      plug_in_(plug_in),
      held_(search.fixed()) {
  const Blocks blocks = search.survey().blocks();
  const bool of_infection = blocks.infection.of(combination_).any() ||
                            blocks.affected.of(combination_).any();
  if (plug_in) {
    held_.setConstant(!of_infection);
    blocks.accuracies().of(held_).setConstant(true);
  }
  if (!of_infection) held_ = held_ && combination_.array() == 0;
  // With the only coefficient fixed, what is left has one maximum.
  single_ = plug_in ||
            (blocks.infection.size + blocks.affected.size == 1 && of_infection);
  if (of_infection && !plug_in) find_lone_group();
  if (alone_) return;
  for (const Explanation& each : explanations) {
    const bool near =
        each.log_likelihood > explanations.front().log_likelihood - 10;
    if (starts_.empty() || (!single_ && near))
      starts_.push_back(
          {search.interior(each.parameters, held_), combination_});
  }
}

void SurveyProfile::find_lone_group() {
  const Survey& survey = search_.survey();
  if (!survey.saturated() || survey.has_herds() || !search_.knows_tests() ||
      !estimand_.linear())
    return;
  // The design's rows are orthogonal, so this gives each group's part.
  const Vector parts = survey.share.cwiseProduct(
      survey.design.lazyProduct(survey.blocks().infection.of(combination_)));
  Index group = 0;
  const double largest = parts.cwiseAbs().maxCoeff(&group);
  if (parts.cwiseAbs().sum() > largest * (1 + 1e-9)) return;
  const Explanation& best = explanations_.front();
  const auto height = search_.likelihood(held_).of_group(
      static_cast<int>(group), best.parameters);
  single_ = true;
  alone_ = [height, others = best.log_likelihood - height(0),
            from = estimand_.value(best.parameters),
            part = parts[group]](const double value) {
    return others + height((value - from) / part);
  };
}

Height SurveyProfile::climb(const double value, const Start& start) {
  SurveyLikelihood& likelihood = search_.likelihood(held_);
  return climb_level(likelihood, estimand_, value, start.point, start.direction,
                     likelihood.control(), newton_);
}

double SurveyProfile::at(const double value, const double enough) {
  if (alone_) return alone_(value);
  double best = not_a_number;
  bool converged = false;
  for (const Start& start : starts_) {
    const Height found = climb(value, start);
    best = std::fmax(best, found.value);
    if (best == found.value) highest_ = found.point;
    converged = converged || found.converged;
  }
  return converged || best > enough ? best : not_a_number;
}

// Moving straight to a slice shifts every prevalence, perhaps to where none has
// a slope. This way leaves the highest of them alone.
SurveyProfile::Start SurveyProfile::pivoted(const Vector& point) const {
  const Survey& survey = search_.survey();
  const Block block = survey.blocks().infection;
  Index highest = 0;
  survey.design.lazyProduct(block.of(point)).maxCoeff(&highest);
  const Vector anchor = survey.design.row(highest).normalized();
  Vector direction = combination_;
  block.of(direction) -= anchor.dot(block.of(direction)) * anchor;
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

double SurveyProfile::limit(const double z, const Limits& bounds,
                            const double side) {
  const Explanation& best = explanations_.front();
  const double cut = best.log_likelihood - z * z / 2;
  // The profile may dip between maxima, so the search starts from the outermost
  // of those that are likely enough.
  double from = -side * infinity;
  for (const Explanation& each : explanations_) {
    if (&each != &best && (plug_in_ || each.log_likelihood < cut)) continue;
    const double value = std::clamp(estimand_.value(each.parameters),
                                    bounds.lower, bounds.upper);
    from = side * std::max(side * from, side * value);
  }
  const double bound = side > 0 ? bounds.upper : bounds.lower;
  if (from == bound) return side * infinity;
  const Vector slope = estimand_.gradient(best.parameters);
  const double error = std::sqrt(slope.dot(best.covariance.lazyProduct(slope)));
  const double width = (bounds.upper - bounds.lower) / 40;
  const bool ordinary = from > bounds.lower && from < bounds.upper && error > 0;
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
  return found.found == Crossing::Found::bound ? side * infinity : found.at;
}

namespace {

// Up to this many estimands each get a search of their own.
constexpr Index few_estimands = 20;

// Whether the likelihood is flat, if at all, only where groups have no
// infection, whatever the other parameters do.
bool keeps_its_boundary(const SurveySearch& search, const Explanation& best) {
  const Survey& survey = search.survey();
  const Index after = best.flat.rows() - survey.blocks().infection.size;
  return best.flat.cols() == 0 || (survey.saturated() && search.knows_tests() &&
                                   best.flat.bottomRows(after).norm() < 1e-6);
}

// The order in which to take the estimands. The first `scouts` are spread
// evenly from the least estimate to the greatest.
std::vector<Index> scouts_first(const Target& target, const Vector& parameters,
                                const Index scouts) {
  std::vector<Index> out(static_cast<std::size_t>(target.size()));
  std::iota(out.begin(), out.end(), 0);
  if (scouts == 0) return out;
  const Vector links =
      target.offsets + target.combinations.transpose().lazyProduct(parameters);
  std::sort(out.begin(), out.end(),
            [&](const Index a, const Index b) { return links[a] < links[b]; });
  for (Index k = 0; k < scouts; ++k) {
    std::iter_swap(out.begin() + k,
                   out.begin() + k * (target.size() - 1) / (scouts - 1));
  }
  return out;
}

}  // namespace

Matrix profile_limits(SurveySearch& search, const Explanations& explanations,
                      const Target& target, const IntervalPlan& plan) {
  const Explanation& best = explanations.front();
  const bool many = target.size() > few_estimands && !plan.plug_in &&
                    keeps_its_boundary(search, best);
  // Steep slopes can give the contour further lobes. A few estimands search for
  // those, and the points that they find lead the other estimands there.
  const Index scouts = many && !search.tilted(best.parameters).empty() ? 6 : 0;
  Contour contour(search.likelihood(search.fixed()), best);
  Matrix out(2, target.size());
  Index done = 0;
  for (const Index j : scouts_first(target, best.parameters, scouts)) {
    const Estimand estimand(target, j);
    const Limits bounds{plan.bounds(0, j), plan.bounds(1, j)};
    SurveyProfile profile(search, explanations, estimand, plan.plug_in);
    for (const Index end : {0, 1}) {
      const double side = end == 0 ? -1 : 1;
      const double z = plan.each_z(end, j);
      // Sharing is safe where no rival explanation comes near the contour.
      const bool shared =
          many && !profile.is_direct() &&
          (explanations.size() == 1 || explanations[1].log_likelihood <
                                           best.log_likelihood - z * z / 2 - 2);
      double& found = out(end, j);
      found = shared && done >= scouts ? contour.limit(estimand, z, side)
                                       : not_a_number;
      if (found > bounds.lower && found < bounds.upper) continue;
      found = profile.limit(z, bounds, side);
      if (shared && std::isfinite(found)) contour.add(profile.highest());
    }
    ++done;
  }
  return out;
}

}  // namespace hiddenherd
