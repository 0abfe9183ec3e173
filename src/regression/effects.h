// The likelihood's derivatives in a table's sparse block.
#pragma once

#include "numeric/penalised.h"
#include "regression/blocks.h"

namespace hiddenherd {

// The likelihood of a table in working coordinates, with so many effects. The
// model and the table must outlive it.
Penalisable penalisable(const CountModel& model, const CountTable& table,
                        Index effects);

// Whitens the columns that have no penalty, and returns the transforms.
std::vector<Matrix> whiten_unpenalised(const CountModel& model,
                                       CountTable& table,
                                       const PenaltyBlocks& blocks);

}  // namespace hiddenherd
