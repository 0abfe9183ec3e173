#include "counts/homogeneous.h"

#include <cmath>

#include "counts/fit.h"
#include "counts/horvitz_thompson.h"

namespace hiddenherd {

CountTable poisson_table(const Frequencies& frequencies) {
  const auto size = static_cast<Index>(frequencies.size());
  Vector count(size);
  Vector weight(size);
  Integers open(size);
  for (Index i = 0; i < size; ++i) {
    const CountClass& each = frequencies[static_cast<std::size_t>(i)];
    open[i] = std::isnan(each.mean_cases) ? 1 : 0;
    count[i] = open[i] == 1 ? each.count : each.mean_cases;
    weight[i] = each.holdings;
  }
  const Vector ones = Vector::Ones(size);
  return collapse_rows({{MatrixView(ones.data(), size, 1)},
                        {VectorView(nullptr, 0)},
                        VectorView(count.data(), size),
                        IntegersView(open.data(), size),
                        VectorView(weight.data(), size),
                        IntegersView(nullptr, 0)});
}

Estimate homogeneous_poisson(const Frequencies& frequencies) {
  const auto model = make_model({});
  CountTable table = poisson_table(frequencies);
  const Solution fit = fit_counts(*model, table);
  if (!fit.status.converged || fit.flat.cols() > 0) {
    return {EstimateStatus::unidentified, not_a_number, not_a_number};
  }
  HiddenSums sums(1, 1);
  sums.compute(*model, table, table.weight, fit.parameters, true);
  const double slope = sums.gradient(0, 0);
  return {
      EstimateStatus::ok, sums.hidden[0],
      sums.hidden[0] + sums.squares[0] + slope * slope * fit.covariance(0, 0)};
}

}  // namespace hiddenherd
