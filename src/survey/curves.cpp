#include "survey/curves.h"

#include <algorithm>
#include <cmath>

namespace hiddenherd {
namespace {

using Rule = Eigen::Array<double, 7, 1>;

// Lobatto's seven-point rule on (0, 1). It includes the ends, so it cannot miss
// a curve that falls steeply at the start of a class.
std::pair<Rule, Rule> lobatto() {
  const double far = std::sqrt((5 + 2 * std::sqrt(5.0 / 3)) / 11);
  const double near = std::sqrt((5 - 2 * std::sqrt(5.0 / 3)) / 11);
  const double light = (124 - 7 * std::sqrt(15.0)) / 350;
  const double heavy = (124 + 7 * std::sqrt(15.0)) / 350;
  Rule node;
  Rule weight;
  node << -1, -far, -near, 0, near, far, 1;
  weight << 1.0 / 21, light, heavy, 256.0 / 525, heavy, light, 1.0 / 21;
  return {(1 + node) / 2, weight / 2};
}

// Taking the ages in pieces spares R full-length copies of all that it
// computes.
Matrix values_at(const std::vector<Curve>& curves, const VectorView& ages) {
  constexpr Index piece = 250000;
  Matrix out(ages.size(), static_cast<Index>(curves.size()));
  for (Index first = 0; first < ages.size(); first += piece) {
    const Vector some =
        ages.segment(first, std::min(piece, ages.size() - first));
    Index j = 0;
    for (const Curve& curve : curves)
      out.col(j++).segment(first, some.size()) = curve(some);
  }
  return out;
}

struct Panel {
  Index of_class;
  double start;
  // Its share of the class, and the curves at its nodes once it is accepted.
  double share;
  Matrix values;
};

}  // namespace

Curve sensitivity_curve(const Detection& test, const Curve& log_survival) {
  return [test, log_survival](const Vector& ages) -> Vector {
    if (!test.follows_onset())
      return ages.unaryExpr([&](const double age) { return test.at_age(age); });
    const Vector horizons =
        ages.unaryExpr([&](const double age) { return test.horizon(age); });
    // Where no infected animal is left, the value is never used.
    return (log_survival(horizons) - log_survival(ages))
        .unaryExpr([](const double drop) {
          return std::isnan(drop) ? 1 : -std::expm1(std::min(drop, 0.0));
        });
  };
}

ClassRules class_rules(const std::vector<Curve>& curves, const VectorView& from,
                       const VectorView& to, const Index most_pieces) {
  const Index classes = from.size();
  ClassRules out{Integers::LinSpaced(classes + 1, 0, static_cast<int>(classes)),
                 {},
                 values_at(curves, from)};
  if (from == to) return out;
  const auto [node, weight] = lobatto();
  std::vector<Panel> kept;
  std::vector<Panel> open;
  for (Index j = 0; j < classes; ++j)
    (from[j] == to[j] ? kept : open)
        .push_back({j, from[j], 1, out.values.row(j)});
  Matrix size = out.values;
  while (!open.empty()) {
    // Each panel's own nodes are followed by those of its two halves.
    Vector ages(21 * static_cast<Index>(open.size()));
    Index at = 0;
    for (const Panel& panel : open) {
      const double width = (to - from)[panel.of_class] * panel.share;
      ages.segment(at, 21) << panel.start + width * node,
          panel.start + width * node / 2, panel.start + width * (1 + node) / 2;
      at += 21;
    }
    const Matrix values = values_at(curves, view(ages));
    std::vector<Panel> halves;
    at = 0;
    for (const Panel& panel : open) {
      const Index j = panel.of_class;
      const Matrix whole = values.middleRows(at, 7);
      const Matrix parts =
          values.middleRows(at + 7, 7) + values.middleRows(at + 14, 7);
      const auto sum = weight.matrix().transpose();
      if (panel.share == 1) size.row(j) = sum.lazyProduct(whole + parts) / 3;
      const double share = panel.share / 2;
      if (panel.share > 1e-11 &&
          (panel.share * sum.lazyProduct(whole - parts / 2).array().abs() >
           1e-9 * size.row(j).array() + 1e-300)
              .any()) {
        halves.push_back({j, panel.start, share, {}});
        halves.push_back(
            {j, panel.start + (to[j] - from[j]) * share, share, {}});
      } else {
        kept.push_back({j, panel.start, panel.share, whole});
      }
      at += 21;
    }
    out.pieces = std::max(out.pieces, static_cast<Index>(halves.size()) / 2);
    if (out.pieces > most_pieces) return out;
    open = std::move(halves);
  }
  std::stable_sort(
      kept.begin(), kept.end(),
      [](const Panel& a, const Panel& b) { return a.of_class < b.of_class; });
  Index nodes = 0;
  for (const Panel& panel : kept) nodes += panel.values.rows();
  out.weight.setOnes(nodes);
  out.values.resize(nodes, out.values.cols());
  nodes = 0;
  for (const Panel& panel : kept) {
    const Index count = panel.values.rows();
    out.values.middleRows(nodes, count) = panel.values;
    if (count > 1) out.weight.segment(nodes, count) = panel.share * weight;
    out.start[panel.of_class + 1] = static_cast<int>(nodes += count);
  }
  return out;
}

}  // namespace hiddenherd
