// The search for a survey's global maximum. A positive may be an infection or
// an error, so the likelihood can have several maxima, on boundaries as a rule.
#pragma once

#include <vector>

#include "survey/estimand.h"
#include "survey/survey_likelihood.h"

namespace hiddenherd {

// A maximum: overall, local, or with one parameter pinned to its boundary.
struct Explanation {
  Vector parameters;
  double log_likelihood = not_a_number;
  bool converged = false;
  Matrix covariance;
  Matrix flat;
};

// The most likely first.
using Explanations = std::vector<Explanation>;

class SurveySearch {
 public:
  explicit SurveySearch(const Survey& survey);

  Explanations explain();

  // The same, for a survey that was drawn at these parameters. Where the tests
  // are known, a regular maximum that one climb from there reaches is enough.
  Explanation explain_near(const Vector& parameters);

  // The parameters that no fit moves: specificities that are given, and those
  // of tests with no positives, which can only be 1.
  [[nodiscard]] const Flags& fixed() const { return fixed_; }

  [[nodiscard]] bool knows_tests() const {
    return blocks_.accuracies().of(fixed_).all();
  }

  // The point, moved off any boundary that `held` does not keep it on.
  [[nodiscard]] Vector interior(Vector point, const Flags& held) const;

  // The point with its prevalence made steep, in several ways, along each
  // covariate. A few positives at one end of a covariate can be a maximum of
  // their own, which no level start would reach.
  [[nodiscard]] std::vector<Vector> tilted(const Vector& point) const;

  // The likelihood, ready for a fit that leaves the `held` parameters alone.
  SurveyLikelihood& likelihood(const Flags& held) {
    likelihood_.hold(held);
    return likelihood_;
  }

  [[nodiscard]] const Survey& survey() const { return survey_; }

 private:
  [[nodiscard]] Vector start_at(double birth, double doubt = 0) const;
  [[nodiscard]] bool mirrored(const Vector& point) const;
  [[nodiscard]] Vector project(const Vector& link) const;
  // Gives every group this logit of the share of herds affected.
  void set_affected(Vector& point, double logit) const;
  Explanation climb(Vector point, Flags held);
  void push_to_boundary(Explanation& found);

  const Survey& survey_;
  Blocks blocks_;
  SurveyLikelihood likelihood_;
  Newton newton_;
  // By test: animals tested, positives, and the true positives expected for
  // each unit of prevalence at birth.
  Vector tested_;
  Vector positives_;
  Vector yield_;
  Flags fixed_;
};

// The estimate of one of a target's estimands: infinite on a boundary, and NaN
// where equally likely explanations disagree about it.
double settled_logit(const Explanations& explanations, const Target& target,
                     Index which);

}  // namespace hiddenherd
