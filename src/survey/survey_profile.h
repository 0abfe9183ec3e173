#pragma once

#include <vector>

#include "survey/search.h"

namespace hiddenherd {

// What a likelihood interval asks for.
struct IntervalPlan {
  // A limit is where the log-likelihood has fallen by z^2 / 2. This has a
  // column with the z of each estimand's two limits.
  MatrixView each_z;
  // A column for each estimand, within which its limits are sought.
  MatrixView bounds;
  // Whether the accuracies stay at their estimates; so do the coefficients,
  // along an accuracy.
  bool plug_in = false;
};

// The likelihood along one estimand, maximised over everything else.
class SurveyProfile {
 public:
  SurveyProfile(SurveySearch& search, const Explanations& explanations,
                const Estimand& estimand, bool plug_in);

  // NaN if no fit converges, unless one gets higher than `enough`.
  double at(double value, double enough = infinity);

  // The outermost value, within the bounds, at which the likelihood has fallen
  // by z^2 / 2: above the estimate if `side` is 1, and below it if `side` is
  // -1. A limit that the bounds do not contain is infinite.
  double limit(double z, const Limits& bounds, double side);

  // Whether the profile needs no maximising.
  [[nodiscard]] bool is_direct() const { return static_cast<bool>(alone_); }

  // Where the last call of at() or limit() found its last maximum.
  [[nodiscard]] const Vector& highest() const { return highest_; }

 private:
  // A point, and the direction in which it moves to reach a value.
  struct Start {
    Vector point;
    Vector direction;
  };

  void find_lone_group();
  [[nodiscard]] Start pivoted(const Vector& point) const;
  Height climb(double value, const Start& start);
  // Whether some further start gets above this height. It is kept if it does.
  bool finds_higher(double value, double height);

  SurveySearch& search_;
  const Explanations& explanations_;
  const Estimand& estimand_;
  const Vector& combination_;
  bool plug_in_;
  bool single_ = true;
  Flags held_;
  std::vector<Start> starts_;
  Newton newton_;
  Vector highest_;
  // The profile itself, if the estimand is the logit of a group that shares no
  // parameter with the others, and so leaves nothing to maximise.
  std::function<double(double)> alone_;
};

// The limits of each of a target's estimands, in a column.
Matrix profile_limits(SurveySearch& search, const Explanations& explanations,
                      const Target& target, const IntervalPlan& plan);

}  // namespace hiddenherd
