#pragma once

#include "mixture/mixing.h"
#include "numeric/newton.h"

namespace hiddenherd {

// A point holds the log rates, then the slopes, then the log odds of each
// component but the first against the first.
Vector to_point(const Mixing& mixing);
Mixing from_point(const Vector& point, Index columns);

class MixtureLikelihood : public Objective {
 public:
  MixtureLikelihood(const CountTable& table, const Vector& weight)
      : table_(table), weight_(weight) {}

  void evaluate(const Vector& point, Evaluation& out) override;
  [[nodiscard]] double step_length(const Vector& step) const override;

 private:
  const CountTable& table_;
  const Vector& weight_;
};

}  // namespace hiddenherd
