#include <cmath>

#include "popsize/estimators.h"

namespace hiddenherd {

Estimate ratio_regression(const Statistics& of) {
  struct Ratio {
    std::size_t low;
    double x;
    double y;
    double weight;
  };
  const Frequencies classes = tabulate(of.classes, not_a_number);
  std::vector<Ratio> ratios;
  double total = 0;
  double mean_x = 0;
  double mean_y = 0;
  for (std::size_t j = 0; j + 1 < classes.size(); ++j) {
    const CountClass& low = classes[j];
    const CountClass& high = classes[j + 1];
    if (high.count != low.count + 1 || high.count >= of.first_open) continue;
    const Ratio& ratio = ratios.emplace_back(
        Ratio{j, std::log(high.count), std::log(high.holdings / low.holdings),
              1 / (1 / low.holdings + 1 / high.holdings)});
    total += ratio.weight;
    mean_x += ratio.weight * ratio.x;
    mean_y += ratio.weight * ratio.y;
  }
  if (of.ones.value == 0 && of.first_open > 1) return {"no_ones"};
  if (of.twos.value == 0 && of.first_open > 2) return diverges("no_twos");
  if (ratios.size() < 2) return unknown("few_ratios");
  mean_x /= total;
  mean_y /= total;
  double spread = 0;
  double slope = 0;
  for (const Ratio& ratio : ratios) {
    spread += ratio.weight * (ratio.x - mean_x) * (ratio.x - mean_x);
    slope += ratio.weight * (ratio.x - mean_x) * ratio.y;
  }
  slope /= spread;
  const double intercept = mean_y - slope * mean_x;
  const double hidden =
      of.twos.value * std::exp(-2 * intercept - slope * log_two);
  // A frequency moves the line through its ratios and through their
  // weights.
  std::vector<double> slopes(classes.size());
  slopes[1] = hidden / of.twos.value;
  for (const Ratio& ratio : ratios) {
    const double pull =
        -hidden * ratio.weight *
        (2 / total + (log_two - 2 * mean_x) * (ratio.x - mean_x) / spread);
    const double residual = ratio.y - intercept - slope * ratio.x;
    for (const std::size_t side : {0U, 1U}) {
      const double f = classes[ratio.low + side].holdings;
      slopes[ratio.low + side] +=
          pull * ((side == 1 ? 1 : -1) + residual * ratio.weight / f) / f;
    }
  }
  return {"", hidden, multinomial_variance(classes, slopes, hidden)};
}

}  // namespace hiddenherd
