#include "observation/catalogue.h"
#include "popsize/estimators.h"
#include "popsize/horvitz_thompson.h"

namespace hiddenherd {

// The likelihood depends on the counts only through their sum, so an open class
// whose mean is known takes that count.
Estimate homogeneous_poisson(const Statistics& of) {
  if (of.cases.value == of.observed.value && of.cases_known)
    return diverges("only_ones");
  const auto size = static_cast<Index>(of.classes.size());
  const Matrix ones = Matrix::Ones(size, 1);
  Vector count(size);
  Vector weight(size);
  Integers open(size);
  Index i = 0;
  for (const CountClass& each : of.classes) {
    open[i] = std::isnan(each.mean_cases) ? 1 : 0;
    count[i] = open[i] == 1 ? each.count : each.mean_cases;
    weight[i++] = each.holdings;
  }
  CountTable table = collapse_rows({{view(ones)},
                                    {{nullptr, 0}},
                                    view(count),
                                    view(open),
                                    view(weight),
                                    {nullptr, 0}});
  const Model model = find_model();
  const Solution fit = fit_counts(*model, table);
  if (!fit.status.converged || fit.flat.cols() > 0) return unknown("no_rate");
  HiddenSums sums(1, 1);
  sums.add(*model, table, table.weight, fit.parameters, true);
  const double slope = sums.gradient(0, 0);
  return {
      "", sums.hidden[0],
      sums.hidden[0] + sums.squares[0] + slope * slope * fit.covariance(0, 0)};
}

}  // namespace hiddenherd
