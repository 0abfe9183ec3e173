#pragma once

#include "regression/blocks.h"
#include "regression/penalty.h"

namespace hiddenherd {

// A model's log-likelihood on a table, with any penalty. The weights are apart
// from the table because a resample changes nothing else.
class Likelihood : public Objective {
 public:
  Likelihood(const CountModel& model, const CountTable& table,
             const Vector& weight, const Penalty penalty = nullptr)
      : model_(model), table_(table), weight_(weight), penalty_(penalty) {}

  void evaluate(const Vector& parameters, Evaluation& out) override;

  [[nodiscard]] double step_length(const Vector& step) const override {
    return largest_change(table_, step);
  }

 protected:
  [[nodiscard]] const CountModel& model() const { return model_; }
  [[nodiscard]] const CountTable& table() const { return table_; }
  [[nodiscard]] const Vector& weight() const { return weight_; }

 private:
  // Sets `out` to the sum over the rows from `first` up to `end`.
  void sum_rows(Index first, Index end, const Vector& parameters,
                Evaluation& out) const;

  const CountModel& model_;
  const CountTable& table_;
  const Vector& weight_;
  Penalty penalty_;
};

NewtonControl newton_control(const CountTable& table);

}  // namespace hiddenherd
