#include "regression/starts.h"

#include <algorithm>
#include <cmath>

#include "regression/likelihood.h"

namespace hiddenherd {
namespace {

// A first guess at each row's count predictor.
Vector count_target(const CountModel& model, const CountTable& table) {
  const auto count = table.count.array();
  if (model.traits.local()) {
    const double ones = (count == 1).select(table.weight, 0).sum();
    const double twos = (count == 2).select(table.weight, 0).sum();
    return Vector::Constant(table.rows, std::log((twos + 0.5) / (ones + 0.5)));
  }
  const auto guess = [&](const double y) {
    return std::log(std::max(y - model.traits.fitted.least, 0.0) + 0.4);
  };
  const Vector small = Vector::LinSpaced(32, 0, 31).unaryExpr(guess);
  return count.unaryExpr([&](const double y) {
    return y < 32 ? small[static_cast<Index>(y)] : guess(y);
  });
}

// The parameters that bring one predictor nearest a target. The columns are
// orthonormal, so least squares is a projection.
Vector project(const CountModel& model, const CountTable& table,
               const std::size_t part, Vector target) {
  target.array() *= information_share(model, table, part).array();
  Vector out = Vector::Zero(table.design.cols());
  for (Index j = table.part_start[part]; j < table.part_start[part + 1]; ++j) {
    out[j] = table.design.col(j).dot(target);
  }
  return out;
}

// Adds to the first start each of a predictor's first few slopes, either way.
// Past a slope of two, `level` is taken off to match.
void add_steep(const CountTable& table, const std::size_t part,
               const Vector& level, const std::initializer_list<double> slopes,
               std::vector<Vector>& out) {
  const Vector first = out.front();
  for (Index j = 1; j < std::min<Index>(table.part_size(part), 6); ++j) {
    const Vector along = Vector::Unit(first.size(), table.part_start[part] + j);
    for (const double slope : slopes) {
      const Vector base = first - std::max(slope - 2, 0.0) * level;
      out.emplace_back(base - slope * along);
      out.emplace_back(base + slope * along);
    }
  }
}

// Dispersion and inflation are set high and low, and each of their covariates'
// effects steeply either way.
std::vector<Vector> candidate_starts(const CountModel& model,
                                     const CountTable& table,
                                     const bool penalised) {
  const Vector first = starting_values(model, table);
  std::vector<Vector> out{first};
  const Vector ones = Vector::Ones(table.rows);
  for (std::size_t part = 1; part < table.parts(); ++part) {
    if (table.part_size(part) == 0) continue;
    const Vector level = project(model, table, part, ones);
    const std::size_t before = out.size();
    for (std::size_t i = 0; i < before && i < 3; ++i) {
      out.emplace_back(out[i] + 2.5 * level);
      out.emplace_back(out[i] - 2.5 * level);
    }
    add_steep(table, part, level, {2, 8}, out);
  }
  // In a small table, one far holding can give the count part a maximum of its
  // own, unless the likelihood is concave.
  if (table.rows <= 100 && (out.size() > 1 || penalised)) {
    const Vector none = Vector::Zero(first.size());
    const std::size_t others = out.size();
    add_steep(table, 0, none, {0.7, 2, 6, 20}, out);
    const Vector level = project(model, table, 0, ones);
    for (std::size_t i = 0; i < others && i < 3; ++i) {
      for (const double shift : {-4.0, -1.5, 1.5})
        out.emplace_back(out[i] + shift * level);
    }
  }
  return out;
}

// About `size` holdings, evenly spaced through the table.
CountTable thin(const CountTable& table, const double size) {
  const double spacing = table.weight.sum() / size;
  std::vector<Index> rows;
  std::vector<double> weights;
  double passed = spacing / 2;
  for (Index row = 0; row < table.rows; ++row) {
    passed += table.weight[row];
    const double taken = std::floor(passed / spacing);
    if (taken < 1) continue;
    passed -= taken * spacing;
    rows.push_back(row);
    weights.push_back(taken);
  }
  CountTable out;
  refill_table(table, rows, out);
  out.weight = VectorView(weights.data(), out.rows);
  Index place = 0;
  for (const Index row : rows) {
    out.count[place] = table.count[row];
    out.open[place++] = table.open[row];
  }
  out.count.conservativeResize(out.rows);
  return out;
}

// A start for each maximum that the candidates reach in a sample: that maximum
// if the sample pins it down, and otherwise the candidate.
std::vector<Vector> maxima_in(const CountModel& model, const CountTable& sample,
                              const Penalty penalty,
                              const std::vector<Vector>& candidates) {
  Likelihood likelihood(model, sample, sample.weight, penalty);
  NewtonControl control = newton_control(sample);
  control.tolerance = 1e-2;
  Newton newton;
  std::vector<Vector> out;
  std::vector<double> maxima;
  for (const Vector& start : candidates) {
    Vector point = start;
    const bool converged =
        newton.maximise(likelihood, point, control).converged;
    const double value = newton.evaluation().value;
    if (std::none_of(maxima.begin(), maxima.end(), [&](const double other) {
          return std::abs(value - other) < 1e-4;
        })) {
      maxima.push_back(value);
      const bool firm = converged && newton.flat_directions().cols() == 0 &&
                        newton.covariance().trace() < 1;
      out.push_back(firm ? point : start);
    }
  }
  return out;
}

}  // namespace

Vector information_share(const CountModel& model, const CountTable& table,
                         const std::size_t part) {
  Vector share = table.weight * (1 / table.weight.sum());
  if (part == 0 && !model.traits.local())
    share.array() *= table.count.array().max(1);
  return share;
}

Vector starting_values(const CountModel& model, const CountTable& table) {
  Vector start = project(model, table, 0,
                         count_target(model, table) - table.offset.col(0));
  for (std::size_t part = 1; part < table.parts(); ++part) {
    const double level = std::min(model.traits.simpler[part], 0.0);
    start +=
        project(model, table, part,
                level - table.offset.col(static_cast<Index>(part)).array());
  }
  return start;
}

// A large table tries the candidates on samples of its holdings first.
std::vector<Vector> distinct_starts(const CountModel& model,
                                    const CountTable& table,
                                    const Penalty penalty) {
  constexpr Index sample_size = 400;
  std::vector<Vector> candidates =
      candidate_starts(model, table, penalty != nullptr);
  if (candidates.size() == 1 || table.rows <= 2 * sample_size)
    return candidates;
  std::vector<Vector> found =
      maxima_in(model, thin(table, sample_size), penalty, candidates);
  // A step on a larger sample costs an eighth of one on the table.
  const double larger = static_cast<double>(table.rows) / 8;
  if (larger < 2 * sample_size) return found;
  return maxima_in(model, thin(table, larger), penalty, found);
}

}  // namespace hiddenherd
