// Gives a compile-time composition, such as Truncated<Poisson>, the run-time
// face of a CountModel.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstring>

#include "observation/packed.h"
#include "observation/tuned.h"

namespace hiddenherd {

// What a model may offer beyond its composition.
struct Extras {
  TunedTerms likelihood = nullptr;
  TunedTerms hidden = nullptr;
  Jet<1> (*log_information)(const Predictors& eta) = nullptr;
};

// Holdings<R> is the composition for one holding, or for a pack of them.
template <template <class> class Holdings>
class ComposedModel final : public CountModel {
 public:
  explicit ComposedModel(const Extras& extras)
      : CountModel(holding_traits), extras_(extras) {}

  void log_likelihood(const RowBlock& rows, TermBlock& out) const override {
    if (extras_.likelihood != nullptr && extras_.likelihood(rows, out)) return;
    fill<Quantity::log_likelihood>(rows, out);
  }

  void hidden(const RowBlock& rows, TermBlock& out) const override {
    if (extras_.hidden != nullptr && extras_.hidden(rows, out)) return;
    fill<Quantity::hidden>(rows, out);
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
  using Holding = Holdings<double>;
  static constexpr Traits holding_traits = Holding::traits;
  static constexpr std::size_t size = holding_traits.predictors;
  using HoldingTerm = Jet<size>;

  static HoldingTerm holding_likelihood(const Holding& holding, const double y,
                                        const bool open) {
    return open && !holding_traits.local()
               ? holding.log_at_least(y)
               : closed<Quantity::log_likelihood>(holding, y);
  }

  // Beyond bounded(), a falling log-likelihood goes on in a straight line. Left
  // level, it would flatter a far holding that the model fits badly.
  static HoldingTerm extend(HoldingTerm term, const Predictors& predictors) {
    for (std::size_t k = 0; !holding_traits.local() && k < size; ++k) {
      const double eta = predictors[k];
      if (std::abs(eta) > predictor_bound)
        term.value += std::min(term.first[k] * (eta - bounded(eta)), 0.0);
    }
    return term;
  }

  static HoldingTerm select(const Quantity which, const Holding& holding,
                            const double y, const bool open) {
    switch (which) {
      case Quantity::log_likelihood:
        return holding_traits.fitted.has(y)
                   ? holding_likelihood(holding, y, open)
                   : HoldingTerm{};
      case Quantity::hidden:
        return holding_traits.hiding.has(y) ? holding.hidden() : HoldingTerm{};
      case Quantity::log_probability:
        return y < holding_traits.fitted.least ? HoldingTerm{-infinity}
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

  template <Quantity Which>
  static void fill(const RowBlock& rows, TermBlock& out) {
    constexpr bool fitting = Which == Quantity::log_likelihood;
    const bool opens = fitting && !holding_traits.local() &&
                       std::memchr(rows.open, 1, rows.size) != nullptr;
    if (fill_packs<Holdings, Which>(rows, out) && !opens) return;
    for (std::size_t i = 0; i < rows.size; ++i) {
      if (std::isfinite(out.value[i]) && !(opens && rows.open[i])) continue;
      Predictors eta{};
      for (std::size_t k = 0; k < size; ++k) eta[k] = rows.predictor[k][i];
      const HoldingTerm term =
          rows.weight[i] > 0
              ? select(Which, Holding(eta), rows.count[i], rows.open[i])
              : HoldingTerm{};
      out.set(i, fitting ? extend(term, eta) : term);
    }
  }

  Extras extras_;
};

}  // namespace hiddenherd
