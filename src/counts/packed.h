// The three models that most analyses use, worked out for several holdings at
// once. Each function gives what its composed model would, as the core's tests
// check. It returns false, for that model to take over, if the block has an
// open class or a predictor past the bound.
#ifndef HIDDENHERD_COUNTS_PACKED_H
#define HIDDENHERD_COUNTS_PACKED_H

#include "counts/model.h"

namespace hiddenherd {

using PackedTerms = bool (*)(const RowBlock& rows, TermBlock& out);

bool poisson_likelihood(const RowBlock& rows, TermBlock& out);
bool poisson_hidden(const RowBlock& rows, TermBlock& out);
bool local_likelihood(const RowBlock& rows, TermBlock& out);
bool zelterman_hidden(const RowBlock& rows, TermBlock& out);
bool chao_hidden(const RowBlock& rows, TermBlock& out);

template <class Composed, PackedTerms Likelihood, PackedTerms Hidden>
class Packed final : public Composed {
 public:
  using Composed::Composed;

  void log_likelihood(const RowBlock& rows, TermBlock& out) const override {
    if (!Likelihood(rows, out)) Composed::log_likelihood(rows, out);
  }

  void hidden(const RowBlock& rows, TermBlock& out) const override {
    if (!Hidden(rows, out)) Composed::hidden(rows, out);
  }
};

}  // namespace hiddenherd

#endif
