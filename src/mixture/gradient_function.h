// d(a), the mean over holdings of a component's likelihood at log rate a over
// the mixture's. No mixture does better exactly when d is nowhere above one
// (Lindsay 1983, Annals of Statistics), and its peaks show where to add one.
#pragma once

#include <vector>

#include "mixture/mixing.h"

namespace hiddenherd {

class GradientFunction {
 public:
  struct Peak {
    double log_rate;
    double log_height;
  };

  GradientFunction(const CountTable& table, const Vector& weight,
                   const Mixing& mixing);

  // log d and its slope.
  [[nodiscard]] Jet<1> at(double log_rate) const;

  // Every local maximum, the highest first.
  [[nodiscard]] std::vector<Peak> peaks() const;

  // The mixture with a component added at its best weight.
  [[nodiscard]] Mixing with_component(double log_rate) const;

 private:
  [[nodiscard]] std::vector<double> grid() const;

  const CountTable& table_;
  const Vector& weight_;
  const Mixing& mixing_;
  Vector shift_;
  Vector log_fitted_;
};

}  // namespace hiddenherd
