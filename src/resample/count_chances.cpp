#include "resample/count_chances.h"

#include <algorithm>
#include <cmath>

#include "resample/draw.h"

namespace hiddenherd {

CountChances::CountChances(const Analysis& analysis, const double open_from)
    : analysis_(analysis),
      lowest_(analysis.model.traits.fitted.least),
      open_from_(open_from) {
  rows_.reserve(static_cast<std::size_t>(analysis.table.rows));
  for (Index row = 0; row < analysis.table.rows; ++row) {
    rows_.push_back(tabulate_row(row));
  }
}

Predictors CountChances::predictors(const Index row) const {
  return analysis_.table.predictors(row, analysis_.solution.parameters);
}

CountChances::Cumulative CountChances::tabulate_row(const Index row) const {
  if (analysis_.table.count[row] < lowest_) return {};
  const CountModel& model = analysis_.model;
  const Predictors eta = predictors(row);
  Cumulative below{};
  // The mean number of steps that a draw would take past the table.
  double steps = model.natural(Quantity::log_mean, eta, 0) - lowest_;
  double total = 0;
  double y = lowest_;
  for (std::uint32_t& each : below) {
    total +=
        y < open_from_ ? model.natural(Quantity::log_probability, eta, y) : 1;
    each = fixed_point(total);
    steps -= 1 - std::min(total, 1.0);
    y += 1;
  }
  return steps < 0.5 || total >= 1 ? below : Cumulative{};
}

// A row below the counts that the model describes keeps its own.
double CountChances::draw_from_model(const Index row, Random& random) const {
  const double own = analysis_.table.count[row];
  if (own < lowest_) return own;
  return std::min(analysis_.model.draw(predictors(row), random), open_from_);
}

double CountChances::draw_past_table(const Index row,
                                     const double uniform) const {
  double left = uniform - rows_[static_cast<std::size_t>(row)].back() * 0x1p-32;
  const Predictors eta = predictors(row);
  double y = lowest_ + tabled;
  while (y < open_from_) {
    const double mass =
        analysis_.model.natural(Quantity::log_probability, eta, y);
    left -= mass;
    // Rounding may leave the chances' sum a hair short of one.
    if (left <= 0 ||
        (mass < 1e-18 &&
         analysis_.model.natural(Quantity::log_at_least, eta, y) < 1e-17)) {
      break;
    }
    y += 1;
  }
  return std::min(y, open_from_);
}

void CountChances::draw(const Index row, const double holdings, Random& random,
                        Frequencies& out) const {
  const double own = analysis_.table.count[row];
  if (own < lowest_) {
    out.push_back(count_class(own, holdings, open_from_));
    return;
  }
  if (holdings > 64 || rows_[static_cast<std::size_t>(row)].back() == 0) {
    draw_classes(analysis_.model, predictors(row), holdings, open_from_, random,
                 out);
    return;
  }
  std::array<int, tabled> tally{};
  for (auto left = static_cast<int>(holdings); left > 0; --left) {
    const double y = draw(row, random);
    if (y < lowest_ + tabled) {
      ++tally[static_cast<std::size_t>(static_cast<int>(y - lowest_))];
    } else {
      out.push_back(count_class(y, 1, open_from_));
    }
  }
  double y = lowest_;
  for (const int found : tally) {
    if (found > 0) out.push_back(count_class(y, found, open_from_));
    y += 1;
  }
}

}  // namespace hiddenherd
