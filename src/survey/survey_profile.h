#ifndef HIDDENHERD_SURVEY_SURVEY_PROFILE_H
#define HIDDENHERD_SURVEY_SURVEY_PROFILE_H

#include <vector>

#include "numeric/interval.h"
#include "survey/search.h"

namespace hiddenherd {

// The likelihood along one linear combination of the coefficients, or along one
// test's parameter. With `plug_in`, the specificities stay at their estimates;
// so do the coefficients, along a test's parameter.
class SurveyProfile {
 public:
  SurveyProfile(SurveySearch& search, const Explanations& explanations,
                const Vector& combination, bool plug_in);

  double at(double value);

  // The outermost values, within the bounds, at which the likelihood has fallen
  // by z^2 / 2. A limit that the bounds do not contain is infinite.
  Limits limits(double z, const Limits& bounds);

 private:
  SurveySearch& search_;
  const Explanations& explanations_;
  const Vector& combination_;
  bool plug_in_;
  Flags held_;
  std::vector<Vector> starts_;
  Newton newton_;
};

}  // namespace hiddenherd

#endif
