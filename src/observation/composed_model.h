// Gives a compile-time composition, such as Truncated<Poisson>, the run-time
// face of a CountModel.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "observation/packed.h"

namespace hiddenherd {

// What a model may offer beyond its composition.
struct Extras {
  PackedTerms likelihood = nullptr;
  PackedTerms hidden = nullptr;
  Jet<1> (*log_information)(const Predictors& eta) = nullptr;
};

template <class Holding>
class ComposedModel final : public CountModel {
 public:
  explicit ComposedModel(const Extras& extras)
      : CountModel(own), extras_(extras) {}

  HIDDENHERD_FLATTEN void log_likelihood(const RowBlock& rows,
                                         TermBlock& out) const override {
    if (extras_.likelihood != nullptr && extras_.likelihood(rows, out)) return;
    fill(rows, out, own.fitted,
         [&](const Holding& holding, const std::size_t i) {
           return extend(
               own_likelihood(holding, rows.count[i], rows.open[i]),
               [&](const std::size_t k) { return rows.predictor[k][i]; });
         });
  }

  HIDDENHERD_FLATTEN void hidden(const RowBlock& rows,
                                 TermBlock& out) const override {
    if (extras_.hidden != nullptr && extras_.hidden(rows, out)) return;
    fill(rows, out, own.hiding, [](const Holding& holding, std::size_t /*i*/) {
      return holding.hidden();
    });
  }

  [[nodiscard]] Term quantity(const Quantity which, const Predictors& eta,
                              const double y, const bool open) const override {
    if (which == Quantity::log_information &&
        extras_.log_information != nullptr) {
      return widen<max_predictors>(extras_.log_information(eta));
    }
    return widen<max_predictors>(select(which, Holding(eta), y, open));
  }

  [[nodiscard]] double variance(const Predictors& eta) const override {
    const Holding holding(eta);
    const double mean = std::exp(holding.log_mean().value);
    return holding.pair_moment() - mean * (mean - 1);
  }

  HIDDENHERD_FLATTEN double draw(const Predictors& eta,
                                 Random& random) const override {
    return Holding(eta).draw(random);
  }

 private:
  static constexpr Traits own = Holding::traits;
  static constexpr std::size_t size = own.predictors;
  using Own = Jet<size>;

  static Own own_likelihood(const Holding& holding, const double y,
                            const bool open) {
    if constexpr (own.local()) {
      return holding.log_local(y);
    } else {
      return open ? open_likelihood(holding, y) : holding.log_probability(y);
    }
  }

  // Beyond bounded(), a falling log-likelihood goes on in a straight line. Left
  // level, it would flatter a far holding that the model fits badly.
  template <class Predictor>
  static Own extend(Own term, const Predictor& predictor) {
    for (std::size_t k = 0; !own.local() && k < size; ++k) {
      const double eta = predictor(k);
      if (std::abs(eta) > predictor_bound)
        term.value += std::min(term.first[k] * (eta - bounded(eta)), 0.0);
    }
    return term;
  }

  // Kept out of the flattened loop, which it would double in size.
  HIDDENHERD_COLD static Own open_likelihood(const Holding& holding,
                                             const double y) {
    return holding.log_at_least(y);
  }

  static Own select(const Quantity which, const Holding& holding,
                    const double y, const bool open) {
    switch (which) {
      case Quantity::log_likelihood:
        return own.fitted.has(y) ? own_likelihood(holding, y, open) : Own{};
      case Quantity::hidden:
        return own.hiding.has(y) ? holding.hidden() : Own{};
      case Quantity::log_probability:
        return y < own.fitted.least ? Own{-infinity}
                                    : holding.log_probability(y);
      case Quantity::log_at_least:
        return holding.log_at_least(y);
      case Quantity::log_rate:
        return holding.log_rate();
      case Quantity::log_mean:
        return holding.log_mean();
      case Quantity::logit_detection:
        return holding.logit_detection();
      case Quantity::log_information:
        break;
    }
    return {not_a_number};
  }

  // A resample leaves a third of the rows without weight, at random. Listing
  // the others first spares the processor a branch that it cannot predict.
  template <class Compute>
  static void fill(const RowBlock& rows, TermBlock& out, const Counts applies,
                   const Compute& compute) {
    std::array<std::size_t, block_rows> active;
    std::size_t found = 0;
    for (std::size_t i = 0; i < rows.size; ++i) {
      active[found] = i;
      found += static_cast<std::size_t>(rows.weight[i] > 0) &
               static_cast<std::size_t>(applies.has(rows.count[i]));
      out.set(i, Own{});
    }
    // Two short loops overlap their exponentials better than one long one.
    std::array<std::optional<Holding>, block_rows> holdings;
    for (std::size_t j = 0; j < found; ++j) {
      Predictors eta{};
      for (std::size_t k = 0; k < size; ++k) {
        eta[k] = rows.predictor[k][active[j]];
      }
      holdings[j].emplace(eta);
    }
    for (std::size_t j = 0; j < found; ++j) {
      out.set(active[j], compute(*holdings[j], active[j]));
    }
  }

  Extras extras_;
};

}  // namespace hiddenherd
