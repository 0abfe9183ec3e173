// One pass over a table, a cache-sized block at a time.
#pragma once

#include "numeric/newton.h"
#include "regression/table.h"

namespace hiddenherd {

void load_block(const CountTable& table, const Vector& weight,
                const Vector& parameters, Index start, RowBlock& out);

// Calls visit(first row, block) with each block's linear predictors.
template <class Visit>
void for_each_block(const CountTable& table, const Vector& weight,
                    const Vector& parameters, const Visit& visit) {
  RowBlock block;
  for (Index start = 0; start < table.rows; start += block_step) {
    load_block(table, weight, parameters, start, block);
    visit(start, block);
  }
}

// Adds the gradient of the terms' weighted sum.
void add_slopes(const CountTable& table, const Vector& weights, Index start,
                const TermBlock& terms, Eigen::Ref<Vector> out);

// Adds the terms' weighted sum and its derivatives in the parameters.
void accumulate(const CountTable& table, const Vector& weights, Index start,
                const TermBlock& terms, Evaluation& out);

// The largest change that a step in the parameters makes to a predictor.
double largest_change(const CountTable& table, const Vector& step);

// Multiplies each predictor's columns by its transform.
void transform_design(CountTable& table, const std::vector<Matrix>& transforms);

}  // namespace hiddenherd
