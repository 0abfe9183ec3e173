#pragma once

#include <vector>

#include "survey/search.h"

namespace hiddenherd {

// The likelihood along one linear combination of the coefficients, or along one
// test's parameter. With `plug_in`, the specificities stay at their estimates;
// so do the coefficients, along a test's parameter. With a `mean`, the
// combination and its `offset` stand for a mean logit over herds.
class SurveyProfile {
 public:
  SurveyProfile(SurveySearch& search, const Explanations& explanations,
                const Vector& combination, bool plug_in,
                const HerdMean* mean = nullptr, double offset = 0);

  // NaN if no fit converges, unless one gets higher than `enough`.
  double at(double value, double enough = infinity);

  // The outermost values, within the bounds, at which the likelihood has fallen
  // by z^2 / 2. A limit that the bounds do not contain is infinite.
  Limits limits(double z, const Limits& bounds);

 private:
  struct Height {
    double value;
    bool converged;
  };

  // A point, and the direction in which it moves to reach a value.
  struct Start {
    Vector point;
    Vector direction;
  };

  [[nodiscard]] double value_at(const Vector& point) const;
  [[nodiscard]] Start pivoted(const Vector& point) const;
  Height climb(double value, const Start& start);
  // Whether some further start gets above this height. It is kept if it does.
  bool finds_higher(double value, double height);

  SurveySearch& search_;
  const Explanations& explanations_;
  const Vector& combination_;
  bool plug_in_;
  const HerdMean* mean_;
  double offset_;
  bool single_ = true;
  Flags held_;
  std::vector<Start> starts_;
  Newton newton_;
};

}  // namespace hiddenherd
