// The models that most analyses use, written out by hand for packs, which makes
// them up to twice as fast. Each function gives what its composed model would,
// as the core's tests check. It returns false, for that model to take over, if
// the block has an open class, a vast count or a predictor past the bound.
#pragma once

#include "observation/model.h"

namespace hiddenherd {

// Fills a block with one quantity.
using TunedTerms = bool (*)(const RowBlock& rows, TermBlock& out);

bool poisson_likelihood(const RowBlock& rows, TermBlock& out);
bool poisson_hidden(const RowBlock& rows, TermBlock& out);
bool local_likelihood(const RowBlock& rows, TermBlock& out);
bool zelterman_hidden(const RowBlock& rows, TermBlock& out);

}  // namespace hiddenherd
