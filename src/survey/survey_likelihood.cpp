#include "survey/survey_likelihood.h"

#include <cmath>
#include <map>
#include <tuple>

#include "numeric/gamma.h"

namespace hiddenherd {

SurveyLikelihood::SurveyLikelihood(const Survey& survey)
    : survey_(survey),
      held_(Flags::Constant(survey.coefficients() + survey.tests(), false)),
      odds_(survey.tests()),
      gap_(survey.tests()) {
  build_cells();
  double magnitude = 1 + survey.weight.dot(survey.sampled);
  for (const Index row : batches_) {
    magnitude += survey.weight[row] * survey.sampled[row] *
                 std::log1p(survey.sampled[row]) *
                 static_cast<double>(survey.tests());
  }
  control_.noise =
      2e-15 * magnitude + 1e-14 * (std::abs(constant_) + control_.scale);
}

void SurveyLikelihood::build_cells() {
  std::map<Pattern, int> known;
  Pattern pattern(static_cast<std::size_t>(survey_.tests()));
  cells_.reserve(static_cast<std::size_t>(survey_.sampled.size()));
  const auto add = [&](const Index row, const double animals,
                       const bool positive) {
    if (animals == 0) return;
    double chance = 1;
    Index t = 0;
    for (int& result : pattern) {
      const double found = survey_.positives(row, t);
      const double sensitivity = survey_.sensitivity(survey_.age[row], t++);
      result = std::isnan(found) ? -1 : static_cast<int>(positive && found > 0);
      if (result >= 0) chance *= result == 1 ? sensitivity : 1 - sensitivity;
    }
    const auto [entry, fresh] =
        known.try_emplace(pattern, static_cast<int>(known.size()));
    if (fresh) patterns_.push_back(pattern);
    cells_.push_back({survey_.group[row], entry->second, survey_.age[row],
                      animals * survey_.weight[row], chance});
  };
  for (Index row = 0; row < survey_.sampled.size(); ++row) {
    const auto found = survey_.positives.row(row).array();
    const double most = (found > 0).select(found, 0).maxCoeff();
    const double animals = survey_.sampled[row];
    control_.scale += survey_.weight[row] * most;
    if (animals > 1 && (found > 0).count() > 1) {
      batches_.push_back(row);
      continue;
    }
    constant_ += survey_.weight[row] * log_choose(animals, most);
    add(row, most, true);
    add(row, animals - most, false);
  }
  const auto key = [](const Cell& cell) {
    return std::tie(cell.group, cell.pattern, cell.age);
  };
  std::sort(cells_.begin(), cells_.end(),
            [&](const Cell& a, const Cell& b) { return key(a) < key(b); });
  std::size_t kept = 0;
  for (const Cell& cell : cells_) {
    if (kept > 0 && key(cells_[kept - 1]) == key(cell)) {
      cells_[kept - 1].animals += cell.animals;
    } else {
      cells_[kept++] = cell;
    }
  }
  cells_.resize(kept);
}

void SurveyLikelihood::add_own(const Index group, Evaluation& out) const {
  const Index size = survey_.coefficients();
  const Index tests = survey_.tests();
  out.value += own_.value;
  out.gradient.tail(tests) += own_.gradient.tail(tests);
  out.hessian.bottomRightCorner(tests, tests) +=
      own_.hessian.bottomRightCorner(tests, tests);
  for (Index a = 0; a < size; ++a) {
    const double x = survey_.design(group, a);
    out.gradient[a] += x * own_.gradient[0];
    for (Index b = 0; b < size; ++b)
      out.hessian(b, a) += x * survey_.design(group, b) * own_.hessian(0, 0);
    for (Index t = 0; t < tests; ++t) {
      out.hessian(a, size + t) = out.hessian(size + t, a) +=
          x * own_.hessian(t + 1, 0);
    }
  }
}

// An animal's likelihood is P a + (1 - P) c, where a and c are the chances of
// its results if infected and if clear. Cells of one group and pattern share c.
void SurveyLikelihood::add_cells(const Vector& parameters, Evaluation& out) {
  const Index tests = survey_.tests();
  odds_ = parameters.tail(tests).unaryExpr(&odds_of);
  for (auto cell = cells_.cbegin(); cell != cells_.cend();) {
    const Cell& first = *cell;
    const Pattern& pattern = patterns_[static_cast<std::size_t>(first.pattern)];
    double if_clear = 1;
    Index t = 0;
    for (const int result : pattern) {
      const double right = 1 / (1 + odds_[t]);
      const double wrong = odds_[t] * right;
      if (result >= 0) if_clear *= result == 1 ? wrong : right;
      gap_[t++] = result < 0 ? 0 : result == 1 ? right : -wrong;
    }
    if_clear = std::max(if_clear, 1e-300);
    const double birth = odds_of(survey_.link(first.group, parameters));
    Jet<1> sum{};
    // Expected clear animals, the variance of that, and its slope in logit b.
    double clear = 0;
    double doubt = 0;
    double shift = 0;
    for (; cell != cells_.cend() && cell->group == first.group &&
           cell->pattern == first.pattern;
         ++cell) {
      const Prevalence p = survey_.ages.prevalence(cell->age, birth);
      const double prior_clear = 1 / (1 + p.odds);
      const double total = p.odds * cell->if_infected + if_clear;
      const double inverse = 1 / total;
      const double infected = p.odds * cell->if_infected * inverse;
      const double uninfected = if_clear * inverse;
      const double excess =
          infected * prior_clear - uninfected * p.odds * prior_clear;
      const double variance = infected * uninfected;
      const double n = cell->animals;
      sum.value += n * quick_log(total * prior_clear);
      sum.first[0] += n * excess * p.slope;
      sum.second[0] += n * (excess * p.curvature +
                            (variance - p.odds * prior_clear * prior_clear) *
                                p.slope * p.slope);
      clear += n * uninfected;
      doubt += n * variance;
      shift += n * variance * p.slope;
    }
    own_.value = sum.value;
    own_.gradient[0] = sum.first[0];
    own_.hessian(0, 0) = sum.second[0];
    for (Index a = 0; a < tests; ++a) {
      own_.gradient[a + 1] = clear * gap_[a];
      own_.hessian(a + 1, 0) = -shift * gap_[a];
      for (Index b = 0; b < tests; ++b)
        own_.hessian(b + 1, a + 1) = doubt * gap_[a] * gap_[b];
      if (pattern[static_cast<std::size_t>(a)] < 0) continue;
      own_.hessian(a + 1, a + 1) -=
          clear * odds_[a] / ((1 + odds_[a]) * (1 + odds_[a]));
    }
    add_own(first.group, out);
  }
}

void SurveyLikelihood::add_batches(const Vector& parameters, Evaluation& out) {
  std::vector<Index> place;
  for (const Index row : batches_) {
    const Index age = survey_.age[row];
    results_.clear();
    place.assign(1, 0);
    for (Index t = 0; t < survey_.tests(); ++t) {
      if (std::isnan(survey_.positives(row, t))) continue;
      results_.push_back(
          {survey_.positives(row, t), logit_of(survey_.sensitivity(age, t)),
           bounded_logit(parameters[survey_.coefficients() + t])});
      place.push_back(t + 1);
    }
    const Prevalence p = survey_.ages.prevalence(
        age, odds_of(survey_.link(survey_.group[row], parameters)));
    batch_likelihood(survey_.sampled[row], std::log(p.odds + 1e-300), results_,
                     batch_);
    batch_.hessian.col(0) *= p.slope;
    batch_.hessian(0, 0) =
        batch_.hessian(0, 0) * p.slope + batch_.gradient[0] * p.curvature;
    batch_.gradient[0] *= p.slope;
    const double weight = survey_.weight[row];
    own_.reset(survey_.tests() + 1);
    own_.value = weight * batch_.value;
    Index a = 0;
    for (const Index i : place) {
      own_.gradient[i] = weight * batch_.gradient[a];
      Index b = 0;
      for (const Index j : place)
        own_.hessian(j, i) = weight * batch_.hessian(b++, a);
      ++a;
    }
    add_own(survey_.group[row], out);
  }
}

void SurveyLikelihood::evaluate(const Vector& parameters, Evaluation& out) {
  out.reset(parameters.size());
  out.value = constant_;
  own_.reset(survey_.tests() + 1);
  add_cells(parameters, out);
  add_batches(parameters, out);
  for (Index k = 0; k < held_.size(); ++k) {
    if (!held_[k]) continue;
    out.gradient[k] = 0;
    out.hessian.row(k).setZero();
    out.hessian.col(k).setZero();
    out.hessian(k, k) = -control_.scale;
  }
}

double SurveyLikelihood::step_length(const Vector& step) const {
  return std::max(step.tail(survey_.tests()).cwiseAbs().maxCoeff(),
                  survey_.design.lazyProduct(step.head(survey_.coefficients()))
                      .cwiseAbs()
                      .maxCoeff());
}

}  // namespace hiddenherd
