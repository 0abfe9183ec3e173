// The run-time face of a composed likelihood. Fitting, summing and resampling
// are written once against it; a virtual call covers a block of rows.
#pragma once

#include <cmath>
#include <memory>

#include "observation/traits.h"

namespace hiddenherd {

enum class Quantity {
  log_likelihood,
  hidden,
  log_probability,
  log_at_least,
  log_rate,
  log_mean,
  logit_detection,
  // About the count's predictor, expected. NaN unless the link is canonical.
  log_information
};

// Small enough for a block's columns to stay in the first-level cache.
inline constexpr std::size_t block_rows = 128;
using BlockColumn = std::array<double, block_rows>;

struct RowBlock {
  std::size_t size = 0;
  std::array<BlockColumn, max_predictors> predictor;
  const double* count = nullptr;
  const bool* open = nullptr;
  const double* weight = nullptr;
};

// A quantity and its derivatives in the predictors, for each row of a block.
struct TermBlock {
  BlockColumn value;
  std::array<BlockColumn, max_predictors> first;
  std::array<BlockColumn, triangle(max_predictors, 0)> second;

  // Only the derivatives in the first `predictors` have been filled.
  [[nodiscard]] Jet<max_predictors> get(const std::size_t i,
                                        const std::size_t predictors) const {
    Jet<max_predictors> out{value[i]};
    for (std::size_t k = 0; k < predictors; ++k) out.first[k] = first[k][i];
    for (std::size_t k = 0; k < triangle(predictors, 0); ++k) {
      out.second[k] = second[k][i];
    }
    return out;
  }

  // A pack sets the rows from i on.
  template <std::size_t K, class R>
  HIDDENHERD_INLINE void set(const std::size_t i, const Jet<K, R>& term) {
    store(term.value, &value[i]);
#pragma GCC unroll 8
    for (std::size_t k = 0; k < K; ++k) store(term.first[k], &first[k][i]);
#pragma GCC unroll 8
    for (std::size_t k = 0, n = triangle(K, 0); k < n; ++k) {
      store(term.second[k], &second[k][i]);
    }
  }
};

class CountModel {
 public:
  using Term = Jet<max_predictors>;

  explicit CountModel(const Traits& own) : traits(own) {}
  virtual ~CountModel() = default;

  const Traits traits;

  // Whether h comes from the holding's own count, and so stays finite where the
  // parameters do not.
  [[nodiscard]] virtual bool smooths() const { return false; }

  // Per holding, not yet weighted. Rows with no weight give zero.
  virtual void log_likelihood(const RowBlock& rows, TermBlock& out) const = 0;
  virtual void hidden(const RowBlock& rows, TermBlock& out) const = 0;

  [[nodiscard]] virtual Term quantity(Quantity which, const Predictors& eta,
                                      double y, bool open) const = 0;
  [[nodiscard]] virtual double variance(const Predictors& eta) const = 0;
  virtual double draw(const Predictors& eta, Random& random) const = 0;

  // The value of a quantity that is kept as a logarithm.
  [[nodiscard]] double natural(const Quantity which, const Predictors& eta,
                               const double y) const {
    return std::exp(quantity(which, eta, y, false).value);
  }
};

using Model = std::shared_ptr<const CountModel>;

}  // namespace hiddenherd
