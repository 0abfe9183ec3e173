// The three models that most analyses use, worked out for several holdings at
// once. Each function gives what its composed model would, as the core's tests
// check. It returns false, for that model to take over, if the block has an
// open class or a predictor past the bound.
#pragma once

#include "observation/model.h"

namespace hiddenherd {

// Fills a block with one quantity.
using PackedTerms = bool (*)(const RowBlock& rows, TermBlock& out);

bool poisson_likelihood(const RowBlock& rows, TermBlock& out);
bool poisson_hidden(const RowBlock& rows, TermBlock& out);
bool local_likelihood(const RowBlock& rows, TermBlock& out);
bool zelterman_hidden(const RowBlock& rows, TermBlock& out);
bool chao_hidden(const RowBlock& rows, TermBlock& out);

}  // namespace hiddenherd
