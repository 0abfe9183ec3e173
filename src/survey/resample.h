// New surveys drawn from a fit.
#pragma once

#include <vector>

#include "numeric/random.h"
#include "resample/bootstrap.h"
#include "survey/estimand.h"

namespace hiddenherd {

// New results for a survey's units, and for its validation study. A row of one
// unit that occurs many times becomes a row for each pattern of results that is
// drawn, so the time does not grow with its weight. Any other row is drawn once
// for each time that it occurs.
class DrawnSurvey {
 public:
  DrawnSurvey(const Survey& original, const Vector& parameters, Random& random);

  // The drawn survey, which lasts as long as this object does.
  [[nodiscard]] Survey survey() const;

  // The row of the original that each drawn row comes from.
  [[nodiscard]] const std::vector<Index>& rows() const { return rows_; }

 private:
  const Survey& original_;
  std::vector<Index> rows_;
  Integers group_;
  Integers kind_;
  Integers herd_;
  Vector sampled_;
  Vector weight_;
  Matrix positives_;
  Matrix validation_;
};

// Refits new surveys. `out` gets a row for each, holding settled_logit() of
// each of the target's estimands.
void bootstrap_survey(const Survey& survey, const Vector& parameters,
                      const Target& target, const BootstrapPlan& plan,
                      Eigen::Ref<Matrix> out);

}  // namespace hiddenherd
