#include "survey/results.h"

#include <cmath>

#include "numeric/interrupt.h"
#include "numeric/jet.h"

namespace hiddenherd {

HerdResults::HerdResults(const Survey& survey,
                         const std::vector<Pattern>& patterns)
    : survey_(survey),
      patterns_(patterns),
      blocks_(survey.blocks()),
      tests_(survey),
      gap_(blocks_.accuracies().size),
      row_(blocks_.infection.size) {
  part_.reset(gap_.size() + 1);
}

void HerdResults::set(const Vector& parameters) {
  links_ = survey_.links(parameters);
  tests_.set(parameters);
}

void HerdResults::add(const Herd& herd, const double shift, Evaluation& out) {
  for (auto cell = herd.cells.cbegin(); cell != herd.cells.cend();) {
    const int group = cell->group;
    cell = evaluate_cells(cell, herd.cells.cend(), shift);
    add_part(herd, group, out);
  }
  for (const Index row : herd.batches) {
    check_interrupt();
    evaluate_batch(row, shift);
    add_part(herd, survey_.group[row], out);
  }
}

void HerdResults::add_part(const Herd& herd, const int group, Evaluation& out) {
  const Blocks variables = herd.variables(survey_);
  const Block accuracies = variables.accuracies();
  // The variables that move the group's logit, at the rates in `row_`.
  Block moving = variables.infection;
  if (herd.groups.empty()) {
    for (Index j = 0; j < moving.size; ++j) row_[j] = survey_.design(group, j);
  } else {
    moving = {std::lower_bound(herd.groups.begin(), herd.groups.end(), group) -
                  herd.groups.begin(),
              1};
    row_[0] = 1;
  }
  out.value += part_.value;
  for (Index a = 0; a < accuracies.size; ++a) {
    out.gradient[accuracies.start + a] += part_.gradient[a + 1];
    for (Index b = 0; b < accuracies.size; ++b) {
      out.hessian(accuracies.start + b, accuracies.start + a) +=
          part_.hessian(b + 1, a + 1);
    }
  }
  const bool shifted = variables.spread.size > 0;
  const auto add_variable = [&](const Index i, const double rate) {
    const double bend = rate * part_.hessian(0, 0);
    out.gradient[i] += rate * part_.gradient[0];
    double* const column = &out.hessian(moving.start, i);
    for (Index k = 0; k < moving.size; ++k) column[k] += bend * row_[k];
    if (shifted) out.hessian(variables.spread.start, i) += bend;
    for (Index a = 0; a < accuracies.size; ++a) {
      const Index j = accuracies.start + a;
      out.hessian(i, j) = out.hessian(j, i) += rate * part_.hessian(a + 1, 0);
    }
  };
  for (Index j = 0; j < moving.size; ++j) {
    if (row_[j] != 0) add_variable(moving.start + j, row_[j]);
  }
  // A herd's shift moves the logit of every group alike.
  if (shifted) add_variable(variables.spread.start, 1);
}

// A unit's likelihood is P e^A + (1 - P) e^C, where A and C are the log-chances
// of its results if it is infected and if it is clear. With x = logit P, the
// log-likelihood is softplus(x + A - C) + C - softplus(x). So if w is the
// chance that the unit is infected, given its results, the derivatives are
//
//   first:  (w - P) x' + w A' + (1 - w) C'
//   second: w (1 - w) (x' + A' - C')^2 - P (1 - P) x'^2
//           + (w - P) x'' + w A'' + (1 - w) C''.
//
// An accuracy s is in A or in C alone. In logit s, that log-chance has the
// slope 1 - s after a positive and -s after a negative, and the curvature -s (1
// - s). Jets cannot serve here, as the number of accuracies is not known in
// advance.
HerdResults::Cells HerdResults::evaluate_cells(Cells cell, const Cells end,
                                               const double shift) {
  const Cell& first = *cell;
  const Pattern& pattern = patterns_[static_cast<std::size_t>(first.pattern)];
  const auto result_of = [&](const Index a) {
    return pattern[static_cast<std::size_t>(tests_.test_of(a))];
  };
  const Index errors = blocks_.errors.size;
  double if_clear = 1;
  double if_infected = 1;
  // An accuracy's gap is C' - A'.
  for (Index a = 0; a < gap_.size(); ++a) {
    const int result = result_of(a);
    gap_[a] = 0;
    if (result == unused) continue;
    const double yes = tests_.positive(a);
    const double no = tests_.negative(a);
    (a < errors ? if_clear : if_infected) *= result == 1 ? yes : no;
    gap_[a] = (a < errors ? 1 : -1) * (result == 1 ? no : -yes);
  }
  if_clear = std::max(if_clear, 1e-300);
  const double birth = odds_of(links_[first.group] + shift);
  Jet<1> sum{};
  // The sums over units of 1 - w, of w, of w (1 - w), and of w (1 - w) x'.
  double clear = 0;
  double infected = 0;
  double doubt = 0;
  double rise = 0;
  for (; cell != end && cell->group == first.group &&
         cell->pattern == first.pattern;
       ++cell) {
    const Prevalence p = survey_.units.prevalence(cell->kind, birth);
    const double prior_clear = 1 / (1 + p.odds);
    const double odds = p.odds * cell->if_infected * if_infected;
    const double total = odds + if_clear;
    const double inverse = 1 / total;
    const double w = odds * inverse;
    const double not_w = if_clear * inverse;
    const double excess = w * prior_clear - not_w * p.odds * prior_clear;
    const double variance = w * not_w;
    const double n = cell->units;
    sum.value += n * quick_log(total * prior_clear);
    sum.first[0] += n * excess * p.slope;
    sum.second[0] += n * (excess * p.curvature +
                          (variance - p.odds * prior_clear * prior_clear) *
                              p.slope * p.slope);
    clear += n * not_w;
    infected += n * w;
    doubt += n * variance;
    rise += n * variance * p.slope;
  }
  part_.value = sum.value;
  part_.gradient[0] = sum.first[0];
  part_.hessian(0, 0) = sum.second[0];
  for (Index a = 0; a < gap_.size(); ++a) {
    part_.gradient[a + 1] = (a < errors ? clear : -infected) * gap_[a];
    part_.hessian(a + 1, 0) = -rise * gap_[a];
    for (Index b = 0; b < gap_.size(); ++b)
      part_.hessian(b + 1, a + 1) = doubt * gap_[a] * gap_[b];
    if (result_of(a) == unused) continue;
    part_.hessian(a + 1, a + 1) -= (a < errors ? clear : infected) *
                                   tests_.positive(a) * tests_.negative(a);
  }
  return cell;
}

void HerdResults::evaluate_batch(const Index row, const double shift) {
  const bool sensitivities = blocks_.sensitivities.size > 0;
  const Index kind = survey_.kind[row];
  totals_.clear();
  // The place in `part_` of each of the batch's variables, or -1.
  batch_places_.assign(1, 0);
  for (Index t = 0; t < survey_.tests(); ++t) {
    if (std::isnan(survey_.positives(row, t))) continue;
    totals_.push_back({survey_.positives(row, t),
                       logit_of(tests_.sensitivity(kind, t)), tests_.logit(t)});
    batch_places_.push_back(t + 1);
  }
  for (std::size_t k = 0; sensitivities && k < totals_.size(); ++k) {
    const Index place = tests_.sensitivity_place(batch_places_[k + 1] - 1);
    batch_places_.push_back(place < 0 ? -1 : place + 1);
  }
  const Prevalence p = survey_.units.prevalence(
      kind, odds_of(links_[survey_.group[row]] + shift));
  batch_likelihood(survey_.sampled[row], std::log(p.odds + 1e-300), totals_,
                   batch_, sensitivities);
  // The chain rule, from logit P to the logit of the prevalence at birth.
  batch_.hessian.col(0) *= p.slope;
  batch_.hessian(0, 0) =
      batch_.hessian(0, 0) * p.slope + batch_.gradient[0] * p.curvature;
  batch_.gradient[0] *= p.slope;
  const double weight = survey_.weight[row];
  part_.reset(gap_.size() + 1);
  part_.value = weight * batch_.value;
  Index a = -1;
  for (const Index i : batch_places_) {
    ++a;
    if (i < 0) continue;
    part_.gradient[i] = weight * batch_.gradient[a];
    Index b = 0;
    for (const Index j : batch_places_) {
      if (j >= 0) part_.hessian(j, i) = weight * batch_.hessian(b, a);
      ++b;
    }
  }
}

}  // namespace hiddenherd
