#include "popsize/influence.h"

#include <memory>

namespace hiddenherd {

Deletions delete_each(const Analysis& analysis, const Schedule& schedule) {
  const CountTable& table = analysis.table;
  const Index size = analysis.solution.parameters.size();
  Deletions out{Vector::Constant(table.rows, not_a_number),
                Matrix::Constant(size, table.rows, not_a_number)};
  const RefitStart start(analysis);
  run_parallel(table.rows, schedule, [&]() -> Worker {
    const auto refit = std::make_shared<Refit>(start, 1e-6);
    return [&, refit, weight = table.weight](const Index row) mutable {
      weight[row] -= 1;
      if (refit->fit(table, weight)) {
        out.hidden[row] = refit->hidden(table, weight, analysis.incomplete)[0];
        if (refit->flat().cols() <= analysis.solution.flat.cols()) {
          out.parameters.col(row) = refit->parameters();
        }
      }
      weight[row] += 1;
    };
  });
  return out;
}

double leverage(const CountModel& model, const CountTable& table,
                const Solution& solution, const Index row) {
  const CountModel::Term term = model.quantity(
      Quantity::log_likelihood, table.predictors(row, solution.parameters),
      table.count[row], table.open[row]);
  double out = 0;
  for (std::size_t k = 0; k < table.parts(); ++k) {
    for (std::size_t l = 0; l <= k; ++l) {
      const auto block =
          solution.covariance.block(table.part_start[k], table.part_start[l],
                                    table.part_size(k), table.part_size(l));
      const double spread =
          table.part(k).row(row).lazyProduct(block).dot(table.part(l).row(row));
      out -= (k == l ? 1 : 2) * spread * term.second[triangle(k, l)];
    }
  }
  return out;
}

}  // namespace hiddenherd
