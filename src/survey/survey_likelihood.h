#pragma once

#include <vector>

#include "numeric/newton.h"
#include "survey/batch.h"
#include "survey/survey.h"

namespace hiddenherd {

// A row of one animal, or with positives on at most one test, tells every
// animal's results. Such rows are merged into cells of like animals, and only
// the rest need the sums of batch_likelihood().
class SurveyLikelihood : public Objective {
 public:
  explicit SurveyLikelihood(const Survey& survey);

  // Parameters flagged here keep whatever value they start with.
  void hold(const Flags& held) { held_ = held; }

  void evaluate(const Vector& parameters, Evaluation& out) override;
  [[nodiscard]] double step_length(const Vector& step) const override;

  [[nodiscard]] const NewtonControl& control() const { return control_; }

 private:
  // Each test's result: 1, 0, or -1 if it was not used.
  using Pattern = std::vector<int>;

  struct Cell {
    int group;
    int pattern;
    int age;
    double animals;
    // The chance of the pattern in an infected animal.
    double if_infected;
  };

  void build_cells();
  void add_cells(const Vector& parameters, Evaluation& out);
  void add_batches(const Vector& parameters, Evaluation& out);
  // Adds `own_`, whose first variable is the group's logit b and whose others
  // are the tests' parameters.
  void add_own(Index group, Evaluation& out) const;

  const Survey& survey_;
  std::vector<Pattern> patterns_;
  std::vector<Cell> cells_;
  std::vector<Index> batches_;
  double constant_ = 0;
  NewtonControl control_;
  Flags held_;
  Evaluation own_;
  Evaluation batch_;
  std::vector<TestResult> results_;
  Vector odds_;
  Vector gap_;
};

}  // namespace hiddenherd
