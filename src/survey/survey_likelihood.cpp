#include "survey/survey_likelihood.h"

#include <cmath>

#include "numeric/gamma.h"
#include "numeric/interrupt.h"
#include "numeric/log_space.h"

namespace hiddenherd {

SurveyLikelihood::SurveyLikelihood(const Survey& survey, const bool apart)
    : survey_(survey),
      blocks_(survey.blocks()),
      rows_(survey, apart),
      results_(survey, rows_.patterns),
      held_(Flags::Constant(blocks_.size(), false)) {
  control_.scale += rows_.positives;
  for (Index a = 0; a < survey.validation.rows(); ++a) {
    const auto study = survey.validation.row(a);
    rows_.constant += log_choose(study[1], study[0]);
    control_.scale += std::min(study[0], study[1] - study[0]);
  }
  double magnitude = 1 + survey.weight.dot(survey.sampled);
  double integrals = 0;
  for (const Herd& herd : rows_.herds) {
    if (survey.has_herds()) integrals += herd.copies;
    for (const Index row : herd.batches) {
      magnitude += survey.weight[row] * survey.sampled[row] *
                   std::log1p(survey.sampled[row]) *
                   static_cast<double>(survey.tests());
    }
  }
  for (const Herd& herd : rows_.herds) sorted_.push_back(&herd);
  std::stable_sort(sorted_.begin(), sorted_.end(),
                   [](const Herd* const a, const Herd* const b) {
                     return a->groups < b->groups;
                   });
  control_.noise = 2e-15 * magnitude + 1e-8 * integrals +
                   1e-14 * (std::abs(rows_.constant) + control_.scale);
}

Posterior SurveyLikelihood::evaluate_herd(const Herd& herd,
                                          const Vector& parameters) {
  check_interrupt();
  const Blocks variables = herd.variables(survey_);
  const auto given = [&](const double shift, Evaluation& out) {
    out.reset(variables.size());
    results_.add(herd, shift, out);
  };
  if (!survey_.has_herds()) {
    given(0, herd_);
    return {};
  }
  Posterior out = integral_.integrate(
      given, variables.spread.start,
      herd_sigma(parameters[blocks_.spread.start]), herd.information, herd_);
  if (survey_.has_free_herds()) out.affected = mix_with_free(herd, parameters);
  return out;
}

void SurveyLikelihood::evaluate_free(const Herd& herd) {
  free_.reset(herd.variables(survey_).size());
  results_.add(herd, -infinity, free_);
}

double SurveyLikelihood::mix_with_free(const Herd& herd,
                                       const Vector& parameters) {
  const Index place = herd.variables(survey_).affected.start;
  const double logit = bounded_logit(
      survey_.affected.row(herd.group).dot(blocks_.affected.of(parameters)));
  // Adds the log of the share affected if `sign` is 1, or of the share free.
  const auto add = [&](Evaluation& term, const double sign) {
    const Jet<1> log_share = -1.0 * softplus(Jet<1>{-sign * logit, {-sign}});
    term.value += log_share.value;
    term.gradient[place] = log_share.first[0];
    term.hessian(place, place) = log_share.second[0];
    mixture_.add(term, sign > 0 ? 1 : 0);
  };
  evaluate_free(herd);
  mixture_.clear();
  add(herd_, 1);
  add(free_, -1);
  mixture_.finish(1, herd_);
  return mixture_.mean();
}

void SurveyLikelihood::find_slopes(const Herd& herd) {
  const Blocks variables = herd.variables(survey_);
  slopes_.setZero(blocks_.size(), variables.size());
  for (Index j = 0; j < variables.infection.size; ++j) {
    if (herd.groups.empty()) {
      slopes_(j, j) = 1;
    } else {
      slopes_.col(j).head(blocks_.infection.size) =
          survey_.design.row(herd.groups[static_cast<std::size_t>(j)]);
    }
  }
  for (Index k = 0; variables.errors.start + k < variables.affected.start; ++k)
    slopes_(blocks_.errors.start + k, variables.errors.start + k) = 1;
  if (survey_.has_free_herds()) {
    slopes_.col(variables.affected.start).tail(blocks_.affected.size) =
        survey_.affected.row(herd.group);
  }
}

void SurveyLikelihood::add_alike(const Herd& herd, Evaluation& out) {
  out.value += alike_.value;
  if (herd.groups.empty() && !survey_.has_free_herds()) {
    out.gradient += alike_.gradient;
    out.hessian += alike_.hessian;
    return;
  }
  find_slopes(herd);
  out.gradient += slopes_.lazyProduct(alike_.gradient);
  const Matrix half = slopes_.lazyProduct(alike_.hessian);
  for (Index k = 0; k < slopes_.cols(); ++k) {
    for (Index j = 0; j < slopes_.rows(); ++j) {
      if (slopes_(j, k) != 0) out.hessian.col(j) += slopes_(j, k) * half.col(k);
    }
  }
}

void SurveyLikelihood::evaluate(const Vector& parameters, Evaluation& out) {
  out.reset(parameters.size());
  out.value = rows_.constant;
  results_.set(parameters);
  const auto same_variables = [&](const Herd& a, const Herd& b) {
    return a.groups == b.groups &&
           (!survey_.has_free_herds() ||
            survey_.affected.row(a.group) == survey_.affected.row(b.group));
  };
  for (auto next = sorted_.cbegin(); next != sorted_.cend();) {
    const Herd& first = **next;
    alike_.reset(first.variables(survey_).size());
    do {
      const Herd& herd = **next++;
      evaluate_herd(herd, parameters);
      alike_.value += herd.copies * herd_.value;
      alike_.gradient += herd.copies * herd_.gradient;
      alike_.hessian += herd.copies * herd_.hessian;
    } while (next != sorted_.cend() && same_variables(first, **next));
    add_alike(first, out);
  }
  // A validation study is a binomial sample of each accuracy.
  const Tests& tests = results_.tests();
  for (Index a = 0; a < survey_.validation.rows(); ++a) {
    const double yes = survey_.validation(a, 0);
    const double no = survey_.validation(a, 1) - yes;
    const double odds = odds_of(tests.logit(a));
    const Index k = blocks_.accuracies().start + a;
    out.value -= yes * std::log1p(1 / odds) + no * std::log1p(odds);
    out.gradient[k] += yes * tests.negative(a) - no * tests.positive(a);
    out.hessian(k, k) -= (yes + no) * tests.positive(a) * tests.negative(a);
  }
  for (Index k = 0; k < held_.size(); ++k) {
    if (!held_[k]) continue;
    out.gradient[k] = 0;
    out.hessian.row(k).setZero();
    out.hessian.col(k).setZero();
    out.hessian(k, k) = -control_.scale;
  }
}

SurveyLikelihood::ByHerd SurveyLikelihood::by_herd(const Vector& parameters) {
  const auto count = static_cast<Index>(rows_.places.size());
  ByHerd out{Matrix(count, parameters.size()), Matrix(count, 3),
             Vector::Zero(count)};
  results_.set(parameters);
  // The row in which each distinct herd first came, and was worked out.
  std::vector<Index> first_row;
  Index row = 0;
  for (const std::size_t place : rows_.places) {
    if (place == first_row.size()) {
      first_row.push_back(row);
      const Posterior effect = evaluate_herd(rows_.herds[place], parameters);
      find_slopes(rows_.herds[place]);
      out.scores.row(row) = slopes_.lazyProduct(herd_.gradient);
      out.effects.row(row) << effect.mean, effect.variance, effect.affected;
      if (survey_.has_herds()) {
        evaluate_free(rows_.herds[place]);
        out.if_free[row] = free_.value - herd_.value;
      }
    }
    out.scores.row(row) = out.scores.row(first_row[place]);
    out.if_free[row] = out.if_free[first_row[place]];
    out.effects.row(row++) = out.effects.row(first_row[place]);
  }
  return out;
}

std::function<double(double)> SurveyLikelihood::of_group(
    const int group, const Vector& parameters) {
  Herd part;
  part.groups = {group};
  for (const Cell& cell : rows_.herds.front().cells) {
    if (cell.group == group) part.cells.push_back(cell);
  }
  for (const Index row : rows_.herds.front().batches) {
    if (survey_.group[row] == group) part.batches.push_back(row);
  }
  results_.set(parameters);
  return [this, part](const double shift) {
    herd_.reset(part.variables(survey_).size());
    results_.add(part, shift, herd_);
    return herd_.value;
  };
}

double SurveyLikelihood::step_length(const Vector& step) const {
  const auto longest = [](const auto& moves) {
    return moves.size() == 0 ? 0 : moves.cwiseAbs().maxCoeff();
  };
  return std::max(
      {longest(survey_.design.lazyProduct(blocks_.infection.of(step))),
       longest(blocks_.accuracies().of(step)), longest(blocks_.spread.of(step)),
       longest(survey_.affected_links(step))});
}

}  // namespace hiddenherd
