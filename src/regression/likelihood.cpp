#include "regression/likelihood.h"

#include <vector>

#include "numeric/pieces.h"

namespace hiddenherd {

void Likelihood::sum_rows(const Index first, const Index end,
                          const Vector& parameters, Evaluation& out) const {
  out.reset(parameters.size());
  RowBlock block;
  TermBlock terms;
  for (Index start = first; start < end; start += block_step) {
    load_block(table_, weight_, parameters, start, block);
    model_.log_likelihood(block, terms);
    accumulate(table_, weight_, start, terms, out);
  }
}

void Likelihood::evaluate(const Vector& parameters, Evaluation& out) {
  if (one_piece(table_.rows)) {
    sum_rows(0, table_.rows, parameters, out);
  } else {
    const std::vector<Evaluation> pieces = map_pieces(
        table_.rows, table_.threads, [&](const Index first, const Index end) {
          Evaluation piece;
          sum_rows(first, end, parameters, piece);
          return piece;
        });
    out.reset(parameters.size());
    for (const Evaluation& piece : pieces) {
      out.value += piece.value;
      out.gradient += piece.gradient;
      out.hessian += piece.hessian;
    }
  }
  if (penalty_ != nullptr) penalty_(model_, table_, weight_, parameters, out);
}

NewtonControl newton_control(const CountTable& table) {
  NewtonControl control;
  control.scale = table.weight.sum();
  // The likelihood's largest terms are of the order of y log y.
  control.noise = 1e-14 * (control.scale + table.weight.dot(table.count)) *
                  (1 + std::log1p(table.count.maxCoeff()));
  return control;
}

}  // namespace hiddenherd
