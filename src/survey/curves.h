// Means of curves over age classes.
#pragma once

#include <functional>
#include <vector>

#include "distributions/incubation.h"
#include "numeric/algebra.h"

namespace hiddenherd {

// A function of age. It takes many ages at once, because a user's own curve is
// an R function.
using Curve = std::function<Vector(const Vector& ages)>;

// The test's sensitivity, given the incubation period's log survival.
Curve sensitivity_curve(const Detection& test, const Curve& log_survival);

// Nodes and weights for the mean of each curve over each class of ages. Class j
// has the nodes from start[j] up to start[j + 1], and `values` has a column for
// each curve. If every class is an exact age, there are no weights.
struct ClassRules {
  Integers start;
  Vector weight;
  Matrix values;
  // The most panels that were being halved at once.
  Index pieces = 0;
};

// Halves panels until that changes a mean by under 1e-9 of itself, but gives
// up if over `most_pieces` are being halved at once.
ClassRules class_rules(const std::vector<Curve>& curves, const VectorView& from,
                       const VectorView& to, Index most_pieces);

}  // namespace hiddenherd
