// The likelihood's derivatives in a table's sparse block.
#pragma once

#include "numeric/sparse_factor.h"
#include "regression/blocks.h"

namespace hiddenherd {

// One pass over the table, without any penalty.
struct Pass {
  // In the dense columns' parameters.
  Evaluation dense;
  Vector slope;
  // Information: between each effect (a column) and the dense parameters, and
  // the lower triangle of that among the effects.
  Matrix cross;
  Sparse among;
};

class EffectsLikelihood {
 public:
  EffectsLikelihood(const CountModel& model, const CountTable& table,
                    Index effects);

  [[nodiscard]] const Sparse& pattern() const { return pattern_; }

  // `parameters` are the dense ones, and then the effects.
  void evaluate(const Vector& parameters, Pass& out) const;

 private:
  void add_block(Index start, const TermBlock& terms, Pass& out) const;

  const CountModel& model_;
  const CountTable& table_;
  // Only effects that share a row have an entry, and a row's pairs of effects
  // have their places among the entries.
  Sparse pattern_;
  Eigen::MatrixXi place_;
};

}  // namespace hiddenherd
