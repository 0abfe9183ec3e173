#include "mixture/gradient_function.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numeric/roots.h"

namespace hiddenherd {

GradientFunction::GradientFunction(const CountTable& table,
                                   const Vector& weight, const Mixing& mixing)
    : table_(table),
      weight_(weight),
      mixing_(mixing),
      shift_(row_shifts(table, mixing.parameters)),
      log_fitted_(table.rows) {
  Vector each(mixing.size());
  for (Index row = 0; row < table.rows; ++row) {
    for (Index k = 0; k < each.size(); ++k) {
      each[k] =
          std::log(mixing.weight[k]) + kernel(shift_[row] + mixing.log_rate[k],
                                              table.count[row], table.open[row])
                                           .value;
    }
    const double top = each.maxCoeff();
    log_fitted_[row] = top + std::log((each.array() - top).exp().sum());
  }
}

HIDDENHERD_FLATTEN Jet<1> GradientFunction::at(const double log_rate) const {
  // Sums are kept relative to the largest term so far, which may be vast.
  double top = -1e300;
  double sum = 0;
  double slope = 0;
  double holdings = 0;
  for (Index row = 0; row < table_.rows; ++row) {
    if (!(weight_[row] > 0)) continue;
    const Jet<1> own =
        kernel(shift_[row] + log_rate, table_.count[row], table_.open[row]);
    const double log_ratio = own.value - log_fitted_[row];
    if (log_ratio > top) {
      const double shrink = quick_exp(top - log_ratio);
      sum *= shrink;
      slope *= shrink;
      top = log_ratio;
    }
    const double term = weight_[row] * quick_exp(log_ratio - top);
    sum += term;
    slope += term * own.first[0];
    holdings += weight_[row];
  }
  return {top + std::log(sum / holdings), {slope / sum}};
}

// A count y adds a bump of width 1 / sqrt(y) about its own log rate, so the
// grid is even, with extra points around the large counts.
std::vector<double> GradientFunction::grid() const {
  std::vector<std::pair<double, double>> points;
  double low = infinity;
  double high = -infinity;
  for (Index row = 0; row < table_.rows; ++row) {
    if (!(weight_[row] > 0)) continue;
    const double y = table_.count[row];
    const double centre =
        std::log(table_.open[row] ? 2 * y + 30 : y) - shift_[row];
    low = std::min(low, -shift_[row]);
    high = std::max(high, centre);
    const double spacing = 0.25 / std::sqrt(y);
    for (int j = -4; y > 6 && !table_.open[row] && j <= 4; ++j)
      points.emplace_back(centre + j * spacing, spacing);
  }
  const double spacing = std::max(0.1, (high - low) / 300);
  for (const double below :
       {30.0, 12.0, 9.0, 7.0, 6.0, 5.0, 4.5, 4.0, 3.5, 3.0, 2.5})
    points.emplace_back(low - below, spacing);
  for (int j = 0; low - 2 + j * spacing < high + 0.5; ++j)
    points.emplace_back(low - 2 + j * spacing, spacing);
  std::sort(points.begin(), points.end());
  std::vector<double> out;
  for (const auto& [point, gap] : points) {
    if (out.empty() || point - out.back() > 0.7 * gap) out.push_back(point);
  }
  return out;
}

std::vector<GradientFunction::Peak> GradientFunction::peaks() const {
  const std::vector<double> points = grid();
  const auto slope = [this](const double a) { return at(a).first[0]; };
  std::vector<Peak> out;
  Jet<1> before = at(points.front());
  // Rates of zero and of infinity count as peaks, whatever the slope there.
  out.push_back({points.front(), before.value});
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Jet<1> here = at(points[i]);
    if (before.first[0] > 0 && here.first[0] <= 0) {
      const double gap = points[i] - points[i - 1];
      const double peak = find_crossing(slope, points[i - 1], before.first[0],
                                        2 * gap, points[i], 1e-5 * gap)
                              .at;
      out.push_back({peak, at(peak).value});
    }
    before = here;
  }
  out.push_back({points.back(), before.value});
  std::sort(out.begin(), out.end(), [](const Peak& a, const Peak& b) {
    return a.log_height > b.log_height;
  });
  return out;
}

Mixing GradientFunction::with_component(const double log_rate) const {
  Vector excess(table_.rows);
  for (Index row = 0; row < table_.rows; ++row) {
    const double own =
        kernel(shift_[row] + log_rate, table_.count[row], table_.open[row])
            .value;
    excess[row] = std::expm1(std::min(own - log_fitted_[row], 300.0));
  }
  const auto slope = [&](const double log_share) {
    return (weight_.head(table_.rows).array() * excess.array() /
            (1 + std::exp(log_share) * excess.array()))
        .sum();
  };
  const double half = std::log(0.5);
  const double share =
      slope(half) >= 0
          ? 0.5
          : std::exp(find_crossing(slope, half, slope(half), 1, -30, 0.01).at);
  const Index size = mixing_.size();
  Mixing out{Vector(size + 1), Vector(size + 1), mixing_.parameters};
  out.log_rate << mixing_.log_rate, log_rate;
  out.weight << (1 - share) * mixing_.weight, share;
  return out;
}

}  // namespace hiddenherd
