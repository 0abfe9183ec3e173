#include "survey/survey_likelihood.h"

#include <cmath>

#include "numeric/gamma.h"
#include "numeric/interrupt.h"

namespace hiddenherd {

SurveyLikelihood::SurveyLikelihood(const Survey& survey)
    : survey_(survey),
      held_(Flags::Constant(survey.size(), false)),
      odds_(survey.accuracies()),
      gap_(survey.accuracies()) {
  build_herds(build_cells());
  for (Index a = 0; a < survey.validation.rows(); ++a) {
    const auto study = survey.validation.row(a);
    constant_ += log_choose(study[1], study[0]);
    control_.scale += std::min(study[0], study[1] - study[0]);
  }
  double magnitude = 1 + survey.weight.dot(survey.sampled);
  for (const Index row : batches_) {
    magnitude += survey.weight[row] * survey.sampled[row] *
                 std::log1p(survey.sampled[row]) *
                 static_cast<double>(survey.tests());
  }
  control_.noise = 2e-15 * magnitude +
                   1e-14 * (std::abs(constant_) + control_.scale) +
                   1e-8 * static_cast<double>(herd_place_.size());
}

std::vector<Posterior> SurveyLikelihood::posteriors() const {
  std::vector<Posterior> out;
  out.reserve(herd_place_.size());
  for (const std::size_t k : herd_place_) out.push_back(herds_[k].posterior);
  return out;
}

void SurveyLikelihood::add_own(const Index group, Evaluation& out) const {
  const Index size = survey_.coefficients();
  const Index count = survey_.accuracies();
  out.value += own_.value;
  for (Index t = 0; t < count; ++t) {
    out.gradient[size + t] += own_.gradient[t + 1];
    for (Index u = 0; u < count; ++u)
      out.hessian(size + u, size + t) += own_.hessian(u + 1, t + 1);
  }
  // A herd's shift is the last variable, and acts as a column of ones.
  const Index columns = out.gradient.size() - count;
  const auto column = [&](const Index a) {
    return a < size ? survey_.design(group, a) : 1.0;
  };
  const auto place = [&](const Index a) { return a < size ? a : a + count; };
  for (Index a = 0; a < columns; ++a) {
    const double x = column(a);
    if (x == 0) continue;
    const Index i = place(a);
    out.gradient[i] += x * own_.gradient[0];
    for (Index b = 0; b < columns; ++b)
      out.hessian(place(b), i) += x * column(b) * own_.hessian(0, 0);
    for (Index t = 0; t < count; ++t) {
      out.hessian(i, size + t) = out.hessian(size + t, i) +=
          x * own_.hessian(t + 1, 0);
    }
  }
}

// An animal's likelihood is P a + (1 - P) c, where a and c are the chances of
// its results if infected and if clear. Cells of one group and pattern share c.
void SurveyLikelihood::add_cells(const Herd& herd, const double shift,
                                 Evaluation& out) {
  const Index tests = survey_.tests();
  const Index count = survey_.accuracies();
  for (auto cell = herd.cells.cbegin(); cell != herd.cells.cend();) {
    const Cell& first = *cell;
    const Pattern& pattern = patterns_[static_cast<std::size_t>(first.pattern)];
    const auto result_of = [&](const Index a) {
      return pattern[static_cast<std::size_t>(
          a < tests ? a : survey_.estimated[a - tests])];
    };
    double if_clear = 1;
    double if_infected = 1;
    // A gap is the slope of the log odds that the animal is clear.
    for (Index a = 0; a < count; ++a) {
      const int result = result_of(a);
      const double no = 1 / (1 + odds_[a]);
      const double yes = odds_[a] * no;
      if (result >= 0)
        (a < tests ? if_clear : if_infected) *= result == 1 ? yes : no;
      gap_[a] =
          result < 0 ? 0 : (a < tests ? 1 : -1) * (result == 1 ? no : -yes);
    }
    if_clear = std::max(if_clear, 1e-300);
    const double birth = odds_of(links_[first.group] + shift);
    Jet<1> sum{};
    // Expected clear and infected animals, the variance of either, and the
    // second's slope in logit b.
    double clear = 0;
    double ill = 0;
    double doubt = 0;
    double rise = 0;
    for (; cell != herd.cells.cend() && cell->group == first.group &&
           cell->pattern == first.pattern;
         ++cell) {
      const Prevalence p = survey_.ages.prevalence(cell->age, birth);
      const double prior_clear = 1 / (1 + p.odds);
      const double odds = p.odds * cell->if_infected * if_infected;
      const double total = odds + if_clear;
      const double inverse = 1 / total;
      const double infected = odds * inverse;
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
      ill += n * infected;
      rise += n * variance * p.slope;
    }
    own_.value = sum.value;
    own_.gradient[0] = sum.first[0];
    own_.hessian(0, 0) = sum.second[0];
    for (Index a = 0; a < count; ++a) {
      own_.gradient[a + 1] = (a < tests ? clear : -ill) * gap_[a];
      own_.hessian(a + 1, 0) = -rise * gap_[a];
      for (Index b = 0; b < count; ++b)
        own_.hessian(b + 1, a + 1) = doubt * gap_[a] * gap_[b];
      if (result_of(a) < 0) continue;
      own_.hessian(a + 1, a + 1) -= (a < tests ? clear : ill) * odds_[a] /
                                    ((1 + odds_[a]) * (1 + odds_[a]));
    }
    add_own(first.group, out);
  }
}

void SurveyLikelihood::add_batches(const Herd& herd, const double shift,
                                   const Vector& parameters, Evaluation& out) {
  const bool sensitivities = survey_.estimated.size() > 0;
  // Each of the batch's variables among ours, or -1.
  std::vector<Index> place;
  for (const Index row : herd.batches) {
    check_interrupt();
    results_.clear();
    place.assign(1, 0);
    for (Index t = 0; t < survey_.tests(); ++t) {
      if (std::isnan(survey_.positives(row, t))) continue;
      results_.push_back(
          {survey_.positives(row, t),
           logit_of(survey_.sensitivity_at(row, t, parameters)),
           bounded_logit(parameters[survey_.coefficients() + t])});
      place.push_back(t + 1);
    }
    for (std::size_t k = 0; sensitivities && k < results_.size(); ++k) {
      const Index own = survey_.sensitivity_place(place[k + 1] - 1);
      place.push_back(own < 0 ? -1 : own + 1);
    }
    const Prevalence p = survey_.ages.prevalence(
        survey_.age[row], odds_of(links_[survey_.group[row]] + shift));
    batch_likelihood(survey_.sampled[row], std::log(p.odds + 1e-300), results_,
                     batch_, sensitivities);
    batch_.hessian.col(0) *= p.slope;
    batch_.hessian(0, 0) =
        batch_.hessian(0, 0) * p.slope + batch_.gradient[0] * p.curvature;
    batch_.gradient[0] *= p.slope;
    const double weight = survey_.weight[row];
    own_.reset(survey_.accuracies() + 1);
    own_.value = weight * batch_.value;
    Index a = -1;
    for (const Index i : place) {
      ++a;
      if (i < 0) continue;
      own_.gradient[i] = weight * batch_.gradient[a];
      Index b = 0;
      for (const Index j : place) {
        if (j >= 0) own_.hessian(j, i) = weight * batch_.hessian(b, a);
        ++b;
      }
    }
    add_own(survey_.group[row], out);
  }
}

void SurveyLikelihood::add_herds(const Vector& parameters, Evaluation& out) {
  const Index last = parameters.size() - 1;
  const Jet<1> sigma = herd_sigma(parameters[last]);
  for (Herd& herd : herds_) {
    check_interrupt();
    herd.posterior = integral_.integrate(
        [&](const double shift, Evaluation& node) {
          node.reset(last + 1);
          add_cells(herd, shift, node);
          add_batches(herd, shift, parameters, node);
        },
        sigma.value, herd.information, herd_);
    out.value += herd.copies * herd_.value;
    out.gradient += herd.copies * herd_.gradient;
    out.hessian += herd.copies * herd_.hessian;
  }
  out.hessian.row(last) *= sigma.first[0];
  out.hessian.col(last) *= sigma.first[0];
  out.hessian(last, last) += sigma.second[0] * out.gradient[last];
  out.gradient[last] *= sigma.first[0];
}

void SurveyLikelihood::evaluate(const Vector& parameters, Evaluation& out) {
  const Index size = survey_.coefficients();
  out.reset(parameters.size());
  out.value = constant_;
  own_.reset(survey_.accuracies() + 1);
  links_ = survey_.offset + survey_.design.lazyProduct(parameters.head(size));
  odds_ = parameters.segment(size, survey_.accuracies()).unaryExpr(&odds_of);
  if (survey_.has_herds()) {
    add_herds(parameters, out);
  } else {
    add_cells(herds_.front(), 0, out);
    add_batches(herds_.front(), 0, parameters, out);
  }
  for (Index a = 0; a < survey_.validation.rows(); ++a) {
    const double yes = survey_.validation(a, 0);
    const double no = survey_.validation(a, 1) - yes;
    const double odds = odds_[a];
    out.value -= yes * std::log1p(1 / odds) + no * std::log1p(odds);
    out.gradient[size + a] += (yes - no * odds) / (1 + odds);
    out.hessian(size + a, size + a) -=
        (yes + no) * odds / (1 + odds) / (1 + odds);
  }
  for (Index k = 0; k < held_.size(); ++k) {
    if (!held_[k]) continue;
    out.gradient[k] = 0;
    out.hessian.row(k).setZero();
    out.hessian.col(k).setZero();
    out.hessian(k, k) = -control_.scale;
  }
}

double SurveyLikelihood::step_length(const Vector& step) const {
  return std::max(
      step.tail(step.size() - survey_.coefficients()).cwiseAbs().maxCoeff(),
      survey_.design.lazyProduct(step.head(survey_.coefficients()))
          .cwiseAbs()
          .maxCoeff());
}

}  // namespace hiddenherd
