// Maximum likelihood for mixtures, with no random starts. Components are added
// one at a time where the gradient function peaks, and after each Newton's
// method moves every rate, weight and slope at once.
#pragma once

#include <functional>
#include <utility>
#include <vector>

#include "mixture/mixture_likelihood.h"

namespace hiddenherd {

struct MixtureFit {
  Mixing mixing;
  double log_likelihood = -infinity;
  bool converged = false;
  int iterations = 0;
  // In the coordinates of to_point().
  Matrix covariance;
  Matrix flat;
};

enum class Choice { fixed, bic, npmle };

struct MixturePlan {
  Choice choice;
  // The number of components, or the most.
  Index components;
  // Whether to try several places for each new component, or only the best.
  bool thorough = true;
};

// One component, from the Poisson fit in working coordinates.
inline Mixing single_component(const CountTable& table, Vector parameters) {
  const double log_rate = table.design(0, 0) * std::exchange(parameters[0], 0);
  return {Vector::Constant(1, log_rate), Vector::Ones(1), parameters};
}

class MixtureSearch {
 public:
  MixtureSearch(const CountTable& table, const Vector& weight,
                const NewtonControl& control);

  // The nearest maximum, without any component that vanishes or coincides.
  MixtureFit climb(Mixing start);

  // The best fits with more and more components, from `first` on.
  std::vector<MixtureFit> grow(MixtureFit first, const MixturePlan& plan);

  [[nodiscard]] double bic(const MixtureFit& fit) const;
  [[nodiscard]] const MixtureFit& choose(const std::vector<MixtureFit>& path,
                                         const MixturePlan& plan) const;

 private:
  bool simplify(Mixing& mixing, const Matrix& flat) const;
  MixtureFit best_of(const std::vector<Mixing>& starts, Index least);
  void try_removals(std::vector<MixtureFit>& path);

  const CountTable& table_;
  const Vector& weight_;
  double holdings_;
  double log_most_;
  NewtonControl control_;
  Newton newton_;
};

}  // namespace hiddenherd
