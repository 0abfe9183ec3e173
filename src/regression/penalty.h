#pragma once

#include "numeric/newton.h"
#include "regression/table.h"

namespace hiddenherd {

// A term that is added to a log-likelihood.
class Penalty {
 public:
  virtual ~Penalty() = default;

  // Adds its value and derivatives.
  virtual void add(const CountModel& model, const CountTable& table,
                   const Vector& weight, const Vector& parameters,
                   Evaluation& out) const = 0;
};

// Half the log-determinant of the expected information. Where the link is
// canonical, this removes the coefficients' first-order bias (Firth 1993,
// Biometrika) and keeps them finite. Holdings in an open class add nothing to
// it, or it would reward a rate without bound.
class Firth final : public Penalty {
 public:
  void add(const CountModel& model, const CountTable& table,
           const Vector& weight, const Vector& parameters,
           Evaluation& out) const override;
};

}  // namespace hiddenherd
