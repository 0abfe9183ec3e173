// Likelihood limits of many estimands, at the cost of a few.
#pragma once

#include <vector>

#include "survey/search.h"

namespace hiddenherd {

// Every limit lies on one contour of the likelihood, and similar estimands
// have their limits close together there. Each exact evaluation is therefore
// kept, and its quadratic expansion serves every later limit that is near
// enough. The number of evaluations then stops growing with the estimands.
class Contour {
 public:
  Contour(Objective& likelihood, const Explanation& best)
      : likelihood_(likelihood), best_(best) {}

  // Evaluates the likelihood at a point on the contour, or near it.
  void add(const Vector& point);

  // The estimand's greatest value if `side` is 1, and its least if `side` is
  // -1, where the log-likelihood has fallen by z^2 / 2. NaN if the search does
  // not lead to that value.
  double limit(const Estimand& estimand, double z, double side);

 private:
  struct Anchor {
    Vector point;
    Evaluation at;

    // The quadratic expansion's value and gradient at another point.
    [[nodiscard]] double value(const Vector& other) const;
    [[nodiscard]] Vector gradient(const Vector& other) const;
    // The distance to another point, in standard errors.
    [[nodiscard]] double distance(const Vector& other) const;
  };

  std::optional<Vector> start(const Estimand& estimand, double z, double side);
  [[nodiscard]] const Anchor& nearest(const Vector& point) const;
  [[nodiscard]] bool serves(const Anchor& anchor, const Vector& point) const;

  Objective& likelihood_;
  const Explanation& best_;
  std::vector<Anchor> anchors_;
  // The greatest error yet seen in an expansion, over the cube of the distance.
  double roughness_ = 0;
};

}  // namespace hiddenherd
