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

// Minus half of each column's precision times its squared parameter. Any
// quadratic penalty takes this form once its basis is rotated.
class Ridge final : public Penalty {
 public:
  void add(const CountModel& /*model*/, const CountTable& /*table*/,
           const Vector& /*weight*/, const Vector& parameters,
           Evaluation& out) const override {
    const Vector pull =
        precision.cwiseProduct(parameters.head(precision.size()));
    out.value -= 0.5 * pull.dot(parameters.head(precision.size()));
    out.gradient -= pull;
    out.hessian.diagonal() -= precision;
  }

  Vector precision;
};

}  // namespace hiddenherd
