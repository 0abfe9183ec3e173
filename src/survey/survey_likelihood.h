#pragma once

#include <vector>

#include "numeric/newton.h"
#include "survey/batch.h"
#include "survey/herds.h"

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

  // Each herd's, at the last point evaluated.
  [[nodiscard]] std::vector<Posterior> posteriors() const;

 private:
  // Each test's result: 1, 0, or -1 if it was not used.
  using Pattern = std::vector<int>;

  struct Cell {
    int herd;
    int group;
    int pattern;
    int age;
    double animals;
    // The chance of the pattern in an infected animal, from the tests whose
    // sensitivity is given.
    double if_infected;
  };

  // Stands for `copies` herds with the same results; or for the whole survey.
  struct Herd {
    std::vector<Cell> cells;
    std::vector<Index> batches;
    double copies = 1;
    double information = 0;
    Posterior posterior;
  };

  std::vector<Cell> build_cells();
  void build_herds(std::vector<Cell> cells);
  // `shift` is added to each logit b.
  void add_cells(const Herd& herd, double shift, Evaluation& out);
  void add_batches(const Herd& herd, double shift, const Vector& parameters,
                   Evaluation& out);
  void add_herds(const Vector& parameters, Evaluation& out);
  // Adds `own_`, whose first variable is the group's logit b and whose others
  // are the accuracies.
  void add_own(Index group, Evaluation& out) const;

  const Survey& survey_;
  std::vector<Pattern> patterns_;
  std::vector<Index> batches_;
  std::vector<Herd> herds_;
  std::vector<std::size_t> herd_place_;
  HerdIntegral integral_;
  Evaluation herd_;
  double constant_ = 0;
  NewtonControl control_;
  Flags held_;
  Evaluation own_;
  Evaluation batch_;
  std::vector<TestResult> results_;
  // By group, and then by accuracy.
  Vector links_;
  Vector odds_;
  Vector gap_;
};

}  // namespace hiddenherd
