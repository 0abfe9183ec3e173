// Holdings as the core stores them: distinct rows, each with a weight.
#pragma once

#include <algorithm>
#include <vector>

#include "numeric/algebra.h"
#include "observation/model.h"

namespace hiddenherd {

inline constexpr auto block_step = static_cast<Index>(block_rows);

// The caller's rows, not copied. An empty offset is zero, and empty strata
// mean one stratum.
struct Holdings {
  std::vector<MatrixView> design;
  std::vector<VectorView> offset;
  VectorView count;
  IntegersView open;
  VectorView weight;
  IntegersView stratum;
  // See CountTable.
  std::vector<IntegersView> effect{};
  int threads = 1;
};

struct CountTable {
  // The predictors' columns side by side; predictor k has those from
  // part_start[k] up to part_start[k + 1].
  Matrix design;
  std::vector<Index> part_start;
  // The sparse block: each column gives every row's place among the effects,
  // which follow the columns' parameters and add to the count's predictor.
  Eigen::MatrixXi effect;
  Matrix offset;
  Vector count;
  // Whether the count is a lower bound, as in "8+".
  Flags open;
  Vector weight;
  Integers stratum;
  // The first of the caller's rows that each row came from.
  Integers source;
  // The rows in use. Storage may be longer, so that a table can be refilled.
  Index rows = 0;
  // For passes over a large table, whose results do not depend on it.
  int threads = 1;

  [[nodiscard]] Index block_size(const Index start) const {
    return std::min(block_step, rows - start);
  }

  [[nodiscard]] std::size_t parts() const { return part_start.size() - 1; }

  [[nodiscard]] Index part_size(const std::size_t k) const {
    return part_start[k + 1] - part_start[k];
  }

  [[nodiscard]] auto part(const std::size_t k) const {
    return design.block(0, part_start[k], rows, part_size(k));
  }

  [[nodiscard]] Predictors predictors(Index row,
                                      const Vector& parameters) const;

  // Adds `factor` times a term's gradient in the parameters.
  void add_gradient(Index row, const CountModel::Term& term, double factor,
                    Vector& out) const;
};

// Gives the table the rows that its `source` names. Its weights are left alone.
void gather_rows(const Holdings& holdings, CountTable& table);

// Fills the table with `rows` rows from `first` on, in order.
void copy_rows(const Holdings& holdings, Index first, Index rows,
               CountTable& table);

// Sorted rows give a seed the same draws however the data were arranged.
enum class RowOrder { given, sorted };

// Numbers the distinct rows from zero as they first appear; -1 if weightless.
Integers number_rows(const Holdings& holdings);

// Identical rows merged and weightless ones left out.
CountTable collapse_rows(const Holdings& holdings,
                         RowOrder order = RowOrder::given);

// The same, but with no search where the first rows show that few can be
// identical. A fit needs no more.
CountTable merge_if_repeated(const Holdings& holdings);

// Gives `to` the design, offsets, strata and sources of these rows of `from`.
// Its storage only ever grows.
void refill_table(const CountTable& from, const std::vector<Index>& rows,
                  CountTable& to);

}  // namespace hiddenherd
