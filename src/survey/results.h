// The likelihood of a herd's results, given the herd's effect. This joins the
// sampling units to the tests.
#pragma once

#include <vector>

#include "survey/batch.h"
#include "survey/tests.h"

namespace hiddenherd {

// Units with the same covariates, kind and results.
struct Cell {
  int group;
  int pattern;
  int kind;
  double units;
  // The chance of the pattern in an infected unit, from the tests whose
  // sensitivity is given.
  double if_infected;
};

// Stands for `copies` herds with the same results. A survey without herds is
// one such herd, with no effect of its own.
struct Herd {
  std::vector<Cell> cells;
  // The rows that give only each test's total.
  std::vector<Index> batches;
  double copies = 1;
  // A guess at the log-likelihood's curvature in the herd's effect.
  double information = 0;
  // The group of any one of its rows. They agree on the share affected.
  Index group = 0;
  // The groups of its rows, in order, if they are fewer than the coefficients.
  std::vector<int> groups;

  // The variables in which the herd's likelihood is worked out: the logits of
  // its `groups`, or else the coefficients; the accuracies and the spread; and
  // the logit of the share affected. Among many counties, these are far fewer
  // than the survey's parameters.
  [[nodiscard]] Blocks variables(const Survey& survey) const {
    return survey.blocks(groups.empty() ? survey.design.cols()
                                        : static_cast<Index>(groups.size()),
                         survey.has_free_herds() ? 1 : 0);
  }
};

// A survey's rows, merged. A row of one unit, or with positives on at most one
// test and those that confirm it, tells every unit's results, and so goes into
// cells. Any other row is a batch, which needs the sums of batch_likelihood().
struct MergedRows {
  // With `apart`, a survey without herds has a herd for each row.
  MergedRows(const Survey& survey, bool apart);

  std::vector<Pattern> patterns;
  std::vector<Herd> herds;
  // The place in `herds` of each of the survey's herds.
  std::vector<std::size_t> places;
  // The log of the number of ways in which the cells could arise.
  double constant = 0;
  // The number of units with a positive result, or a lower bound on it.
  double positives = 0;
};

class HerdResults {
 public:
  HerdResults(const Survey& survey, const std::vector<Pattern>& patterns);

  void set(const Vector& parameters);
  [[nodiscard]] const Tests& tests() const { return tests_; }

  // Adds the herd's log-likelihood, in the herd's own variables, with `shift`
  // added to each logit of the prevalence at birth. The shift's derivatives go
  // in the spread's place.
  void add(const Herd& herd, double shift, Evaluation& out);

 private:
  using Cells = std::vector<Cell>::const_iterator;

  // These two fill `part_`, whose first variable is the logit of the prevalence
  // at birth and whose others are the accuracies. The first takes the cells
  // that share a group and a pattern, and returns the next.
  Cells evaluate_cells(Cells cell, Cells end, double shift);
  void evaluate_batch(Index row, double shift);
  void add_part(const Herd& herd, int group, Evaluation& out);

  const Survey& survey_;
  const std::vector<Pattern>& patterns_;
  Blocks blocks_;
  Tests tests_;
  Vector links_;
  Evaluation part_;
  Vector gap_;
  Vector row_;
  Evaluation batch_;
  std::vector<TestResult> totals_;
  std::vector<Index> batch_places_;
};

}  // namespace hiddenherd
