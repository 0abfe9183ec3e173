// A finite mixture of zero-truncated Poissons. Component k gives a holding the
// log rate log_rate[k] + x'parameters + offset.
#pragma once

#include "distributions/poisson.h"
#include "observation/truncated.h"
#include "regression/table.h"

namespace hiddenherd {

struct Mixing {
  Vector log_rate;
  // The components' shares of the observed holdings.
  Vector weight;
  // For the table's working columns. The first is the intercept's, and stays
  // zero: the components have their own.
  Vector parameters;

  [[nodiscard]] Index size() const { return log_rate.size(); }
};

// One component's log-likelihood for a holding, with derivatives in its log
// rate.
HIDDENHERD_INLINE Jet<1> kernel(const double log_rate, const double y,
                                const bool open) {
  const Truncated<Poisson<>> holding({log_rate, 0, 0});
  return open ? holding.log_at_least(y) : holding.log_probability(y);
}

// x'parameters + offset, for every row.
inline Vector row_shifts(const CountTable& table, const Vector& parameters) {
  return table.offset.col(0).head(table.rows) +
         table.part(0).lazyProduct(parameters);
}

}  // namespace hiddenherd
