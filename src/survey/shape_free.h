// The share of herds over a threshold, with no shape assumed for the herds'
// prevalences: each pair of size class and prevalence has a free weight.
#pragma once

#include <array>
#include <vector>

#include "survey/counted.h"

namespace hiddenherd {

class ShapeFreeShares {
 public:
  explicit ShapeFreeShares(std::vector<std::vector<SizeClass>> strata);

  // The estimate and the two limits of the mean of the strata's shares, by
  // `weights` that add up to one. A limit is where the log-likelihood has
  // fallen by `fall`; near a share of 0 or 1 it may fall as far as `edge_fall`.
  // A figure is NaN if the search for it fails.
  [[nodiscard]] std::array<double, 3> mean(const Vector& weights, double fall,
                                           double edge_fall) const;

 private:
  [[nodiscard]] double furthest(const Vector& weights, int way, double fall,
                                double slope) const;

  std::vector<std::vector<SizeClass>> strata_;
  // Each stratum's highest log-likelihood, and its number of herds.
  Vector top_;
  Vector herds_;
  // How far each stratum's log-likelihood falls at shares of 0 and of 1.
  Matrix edge_falls_;
};

}  // namespace hiddenherd
