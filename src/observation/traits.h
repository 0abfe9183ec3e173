// What the rest of the core may ask of a model. Nothing asks which one it is.
#pragma once

#include "distributions/distribution.h"

namespace hiddenherd {

struct Counts {
  double least;
  double most = infinity;

  [[nodiscard]] constexpr bool has(const double y) const {
    return y >= least && y <= most;
  }
};

struct Traits {
  std::size_t predictors;
  // The counts that enter the likelihood, and that stand for hidden holdings.
  Counts fitted;
  Counts hiding;
  // See Distribution.
  Predictors simpler;
  // Whether a count y enters the log-likelihood as y times the predictor, and
  // otherwise only as a constant.
  bool canonical = false;

  // Whether the hidden holdings are among those recorded with no case.
  [[nodiscard]] constexpr bool sees_zeros() const { return fitted.has(0); }
  // Whether the rate is learnt from the low counts alone.
  [[nodiscard]] constexpr bool local() const { return fitted.most < infinity; }
};

template <class Base>
constexpr Traits plain(const Counts fitted, const Counts hiding) {
  return {Base::predictors, fitted, hiding, Base::simpler,
          Base::canonical && fitted.most == infinity};
}

// The logit of omega follows the distribution's predictors.
template <class Base>
constexpr Traits inflated(const Counts fitted, const Counts hiding) {
  Traits out = plain<Base>(fitted, hiding);
  out.simpler[out.predictors++] = -1;
  out.canonical = false;
  return out;
}

}  // namespace hiddenherd
