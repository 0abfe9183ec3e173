#include "counts/likelihood.h"

#include <algorithm>
#include <vector>

#include "counts/firth.h"
#include "numeric/parallel.h"

namespace hiddenherd {

void Likelihood::sum_rows(const Index first, const Index end,
                          const Vector& parameters, Evaluation& out) const {
  out.reset(parameters.size());
  RowBlock block;
  TermBlock terms;
  for (Index start = first; start < end;
       start += static_cast<Index>(block_rows)) {
    load_block(table_, weight_, parameters, start, block);
    model_.log_likelihood(block, terms);
    accumulate(table_, weight_, start, terms, out);
  }
}

// The pieces depend on the rows alone and are added in order, so rounding is
// the same on any number of threads.
void Likelihood::evaluate(const Vector& parameters, Evaluation& out) {
  constexpr Index piece_rows = 128 * static_cast<Index>(block_rows);
  const Index rows = table_.rows;
  if (rows <= 2 * piece_rows) {
    sum_rows(0, rows, parameters, out);
  } else {
    const Index count = (rows + piece_rows - 1) / piece_rows;
    std::vector<Evaluation> pieces(static_cast<std::size_t>(count));
    run_parallel(count, {threads_, {}}, [&]() -> Worker {
      return [&, own = Evaluation()](const Index piece) mutable {
        sum_rows(piece * piece_rows, std::min(rows, (piece + 1) * piece_rows),
                 parameters, own);
        pieces[static_cast<std::size_t>(piece)] = own;
      };
    });
    out.reset(parameters.size());
    for (const Evaluation& piece : pieces) {
      out.value += piece.value;
      out.gradient += piece.gradient;
      out.hessian += piece.hessian;
    }
  }
  if (model_.spec().firth)
    add_firth_penalty(model_, table_, weight_, parameters, out);
}

}  // namespace hiddenherd
