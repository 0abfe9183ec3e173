#include "survey/plan.h"

#include <Eigen/Cholesky>
#include <cmath>

#include "survey/resample.h"
#include "survey/search.h"

namespace hiddenherd {
namespace {

// One or two surveys of a plan, each with a prevalence of its own.
class Planned {
 public:
  Planned(const Plan& plan, const Index surveys)
      : plan_(plan),
        design_(std::sqrt(static_cast<double>(surveys)) *
                Matrix::Identity(surveys, surveys)),
        offset_(Vector::Zero(surveys)),
        share_(Vector::Constant(surveys, 1 / static_cast<double>(surveys))),
        given_(plan.specificity * (plan.estimated ? not_a_number : 1)) {}

  // The surveys with these rows, and with one prevalence if they are `alike`.
  Survey with(SurveyRows& rows, const bool alike = false) const {
    return rows.in({alike ? view(common_) : view(design_),
                    view(offset_),
                    view(share_),
                    plan_.sample.ages,
                    plan_.sensitivity,
                    view(given_),
                    {nullptr, 0},
                    {nullptr, 0},
                    {nullptr, 0},
                    {nullptr, 0},
                    {nullptr, 0, 0}});
  }

  // The parameters at these logits at birth, with the plan's herds.
  [[nodiscard]] Vector point(const Survey& survey, const Vector& logits,
                             const double affected = 1) const {
    const Blocks blocks = survey.blocks();
    Vector out(blocks.size());
    blocks.infection.of(out) = logits / design_(0, 0);
    blocks.errors.of(out) =
        (1 - plan_.specificity.array()).unaryExpr(&logit_of);
    blocks.spread.of(out).setConstant(spread_parameter(plan_.herd_sigma));
    blocks.affected.of(out).setConstant(logit_of(affected));
    return out;
  }

  // Adds a row for every pattern of results, weighted by its chance in so many
  // units. Returns the chance of a true positive.
  double expect(const int survey, const double logit, const double units,
                SurveyRows& rows) const {
    const Index tests = plan_.specificity.size();
    const Vector errors = 1 - plan_.specificity.array();
    double found = 0;
    for (int kind = 0; kind < plan_.sample.share.size(); ++kind) {
      const double share = plan_.sample.share[kind];
      const double infected =
          logit == -infinity
              ? 0
              : plan_.sample.ages.prevalence(kind, odds_of(logit)).chance();
      const auto detects = plan_.sensitivity.row(kind);
      found += share * infected * (1 - (1 - detects.array()).prod());
      for (int bits = 0; bits < 1 << tests; ++bits) {
        Pattern pattern;
        for (Index t = 0; t < tests; ++t) pattern.push_back(bits >> t & 1);
        const double weight =
            units * share * pattern_chance(pattern, infected, detects, errors);
        if (weight > 0)
          rows.add(survey, kind, -1, 1, weight,
                   IntegersView(pattern.data(), tests).cast<double>());
      }
    }
    return found;
  }

  // Fills `rows` with the results expected at these logits, in enough units for
  // the solver's thresholds, which are set for real counts. Returns those
  // units.
  double expect(const Vector& logits, SurveyRows& rows, Yield& yield) const {
    Vector found(logits.size());
    for (int k = 0; k < found.size(); ++k)
      found[k] = expect(k, logits[k], 0, rows);
    const double units = std::min(1000 / found.sum(), 1e10);
    for (int k = 0; k < found.size(); ++k) expect(k, logits[k], units, rows);
    yield.positives = found.maxCoeff();
    return units;
  }

  // Draws so many herds for each survey, from a fixed seed, or fewer if a
  // survey would have over `most_rows`.
  Survey draw_herds(const Vector& medians, const double affected,
                    const double per_herd, int herds, const double most_rows,
                    SurveyRows& drawn) const {
    const VectorView& share = plan_.sample.share;
    const bool singly = given_.size() > 1 || share.size() > 1;
    if (singly)
      herds = std::clamp(static_cast<int>(most_rows / per_herd), 100, herds);
    const int each = singly ? static_cast<int>(per_herd) : 1;
    const auto surveys = static_cast<int>(medians.size());
    const Vector untested = Vector::Zero(given_.size());
    SurveyRows rows;
    for (int row = 0; row < surveys * herds * each; ++row) {
      // The golden ratio gives each herd nearly the same mix of ages.
      double place = std::fmod((row + 1) * 0.618034, 1);
      int kind = 0;
      while (kind + 1 < share.size() && place >= share[kind])
        place -= share[kind++];
      rows.add(row / each % surveys, kind, row / each, per_herd / each, 1,
               untested);
    }
    Survey survey = with(rows);
    if (affected < 1) survey.affected = Matrix::Ones(surveys, 1);
    Random random((std::uint64_t{1} << 32U) + 1, 0);
    return draw_survey(survey, point(survey, medians, affected), random, drawn);
  }

 private:
  const Plan& plan_;
  Matrix design_;
  Matrix common_ = Matrix::Ones(2, 1);
  Vector offset_;
  Vector share_;
  Vector given_;
};

Matrix information_at(const Survey& survey, const Vector& point) {
  Evaluation at;
  SurveyLikelihood(survey).evaluate(point, at);
  return -at.hessian;
}

// One over the variance of a quantity with these slopes, for each unit of the
// survey, if the `known` parameters need no estimating. It is 0 if the others
// cannot be told apart.
double precision_of(const Survey& survey, Matrix information, Vector slopes,
                    const std::vector<Block>& known) {
  for (const Block& block : known) {
    information.middleRows(block.start, block.size).setZero();
    information.middleCols(block.start, block.size).setZero();
    information.diagonal().segment(block.start, block.size).setOnes();
    block.of(slopes).setZero();
  }
  if (!(information.diagonal().array() > 0).all()) return 0;
  const Vector scale = information.diagonal().cwiseSqrt().cwiseInverse();
  const Eigen::LLT<Matrix> root(
      Matrix(scale.asDiagonal() * information * scale.asDiagonal()));
  constexpr double least_pivot = 1e-4;
  if (root.info() != Eigen::Success ||
      root.matrixLLT().diagonal().minCoeff() < least_pivot)
    return 0;
  slopes = slopes.cwiseProduct(scale);
  return 1 / (slopes.dot(Vector(root.solve(slopes))) *
              survey.weight.dot(survey.sampled));
}

}  // namespace

Yield planned_change(const Plan& plan, const Vector& logits,
                     const double per_herd) {
  const Planned planned(plan, 2);
  Yield out{};
  SurveyRows rows;
  const double units = planned.expect(logits, rows, out);
  const auto height = [&](const bool alike) {
    const Survey survey = planned.with(rows, alike);
    const Explanations found = SurveySearch(survey).explain();
    return !found.empty() && found[0].converged ? found[0].log_likelihood
                                                : not_a_number;
  };
  const double statistic = 2 * (height(false) - height(true));
  out.information = statistic < 1e-6 ? 0 : statistic / units;
  if (per_herd == 1 || plan.herd_sigma == 0 || !(out.information > 0))
    return out;
  // Herds scale the statistic as they do Wald's.
  const auto wald = [&](const Survey& survey, const Vector& links) {
    Vector contrast = Vector::Zero(survey.blocks().size());
    contrast.head(2) = survey.design.row(1) - survey.design.row(0);
    return std::pow(links[1] - links[0], 2) *
           precision_of(survey,
                        information_at(survey, planned.point(survey, links)),
                        contrast, {survey.blocks().errors});
  };
  const Vector medians = logits.unaryExpr([&](const double logit) {
    return plan.population.median_logit(plan.population.mean_logit(logit, 0),
                                        plan.herd_sigma);
  });
  SurveyRows drawn;
  const Survey herds =
      planned.draw_herds(medians, 1, per_herd, 4000, 2e5, drawn);
  out.information *=
      std::min(wald(herds, medians) / wald(planned.with(rows), logits), 1.0);
  return out;
}

Yield planned_precision(const Plan& plan, const Aim& aim,
                        const double per_herd) {
  const Planned planned(plan, 1);
  const auto precision = [&](const Survey& survey, const Vector& point,
                             const Matrix& information) {
    const Blocks blocks = survey.blocks();
    const Matrix link = Vector::Unit(point.size(), 0);
    const Vector offset = Vector::Zero(1);
    Target target{view(link), view(offset), plan.population, blocks.spread};
    if (survey.has_free_herds())
      target.affected = Vector::Unit(point.size(), blocks.affected.start);
    if (survey.has_herds()) target.above = aim.above;
    std::vector<Block> known;
    if (!plan.estimated) known.push_back(blocks.errors);
    // One pool from each herd says nothing of the spread, so that is known.
    if (per_herd == 1)
      known.insert(known.end(), {blocks.spread, blocks.affected});
    return precision_of(survey, information,
                        Estimand(target, 0).gradient(point), known);
  };
  Yield out{};
  SurveyRows rows;
  const Vector logit = Vector::Constant(1, aim.logit);
  planned.expect(logit, rows, out);
  const Survey singly = planned.with(rows);
  Vector point = planned.point(singly, logit);
  out.information = precision(singly, point, information_at(singly, point));
  const bool together =
      per_herd > 1 || (plan.sample.ages.pool.array() > 1).any();
  if (std::isnan(aim.above) &&
      (!together || plan.herd_sigma == 0 || out.information == 0))
    return out;
  // The information is the variance of the scores of many herds.
  SurveyRows drawn;
  const Vector median = Vector::Constant(1, aim.median);
  const Survey herds =
      planned.draw_herds(median, aim.affected, per_herd, 40000, 4e5, drawn);
  point = planned.point(herds, median, aim.affected);
  const Matrix scores = SurveyLikelihood(herds).by_herd(point).scores;
  const double in_herds =
      precision(herds, point, scores.transpose().lazyProduct(scores));
  out.information =
      std::isnan(aim.above) ? std::min(in_herds, out.information) : in_herds;
  Vector positives = Vector::Zero(scores.rows());
  for (Index row = 0; row < herds.rows(); ++row)
    positives[herds.herd[row]] += herds.positives.row(row).sum();
  constexpr Index enough_herds = 400;
  out.rough = (positives.array() > 0).count() < enough_herds;
  return out;
}

}  // namespace hiddenherd
