// A composed model worked out for a block of holdings, a pack at a time.
#pragma once

#include "observation/model.h"

namespace hiddenherd {

// The log-likelihood of counts that are not open, or else the hidden holdings.
template <Quantity Which, class Holding, class R>
HIDDENHERD_INLINE auto closed(const Holding& holding, const R& y) {
  if constexpr (Which == Quantity::hidden) {
    return holding.hidden();
  } else if constexpr (Holding::traits.local()) {
    return holding.log_local(y);
  } else {
    return holding.log_probability(y);
  }
}

// Stores that for each pack, and zero for the rows that have no weight or whose
// count does not apply. Returns whether every value is finite. One that is not
// must be worked out alone: a lane gives NaN for what packs leave out, such as
// a predictor past the bound.
template <template <class> class Holding, Quantity Which, class P>
HIDDENHERD_INLINE bool fill_with(const RowBlock& rows, TermBlock& out) {
  constexpr Traits traits = Holding<P>::traits;
  constexpr Counts applies =
      Which == Quantity::hidden ? traits.hiding : traits.fitted;
  constexpr std::size_t size = traits.predictors;
  const auto length = static_cast<std::ptrdiff_t>(rows.size);
  P faults = 0;
  each_pack<P>(length, [&](const std::ptrdiff_t i) HIDDENHERD_ALWAYS {
    PredictorsOf<P> eta{};
#pragma GCC unroll 4
    for (std::size_t k = 0; k < size; ++k) {
      eta[k] = P::load(rows.predictor[k].data() + i);
    }
    const P y = P::load(rows.count + i);
    P used = by_sign(y - applies.least, 0, 0 - P::load(rows.weight + i));
    if (applies.most < infinity) used = by_sign(applies.most - y, 0, used);
    const Jet<size, P> term =
        by_sign(used, closed<Which>(Holding<P>(eta), y), Jet<size, P>{});
    faults = multiply_add(0, term.value, faults);
    out.set(static_cast<std::size_t>(i), term);
  });
  return faults.sum() == 0;
}

// The same on the widest packs. A lone row is left to be worked out alone.
template <template <class> class Holding, Quantity Which>
bool fill_packs(const RowBlock& rows, TermBlock& out) {
  return with_packs(static_cast<std::ptrdiff_t>(rows.size),
                    [&](const auto tag) HIDDENHERD_ALWAYS {
                      using P = typename decltype(tag)::Type;
                      if constexpr (P::width > 1) {
                        return fill_with<Holding, Which, P>(rows, out);
                      } else {
                        out.value[0] = not_a_number;
                        return false;
                      }
                    });
}

}  // namespace hiddenherd
