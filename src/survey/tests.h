// The last of a survey's three parts: the results of the tests, which err
// independently once it is known whether the unit is infected.
#pragma once

#include <vector>

#include "survey/survey.h"

namespace hiddenherd {

// Each test's result in one unit: 1, 0, or `unused`.
using Pattern = std::vector<int>;
inline constexpr int unused = -1;

inline double result_chance(const int result, const double positive) {
  if (result == unused) return 1;
  return result == 1 ? positive : 1 - positive;
}

// The chance of a pattern in a unit that is infected with this chance.
template <class Sensitivities>
double pattern_chance(const Pattern& pattern, const double infected,
                      const Sensitivities& sensitivity, const Vector& errors) {
  double if_infected = infected;
  double if_clear = 1 - infected;
  Index test = 0;
  for (const int result : pattern) {
    if_infected *= result_chance(result, sensitivity[test]);
    if_clear *= result_chance(result, errors[test++]);
  }
  return if_infected + if_clear;
}

// The tests' accuracies at some parameters. An *accuracy* is a chance of a
// positive that has a parameter: see Blocks::accuracies().
class Tests {
 public:
  explicit Tests(const Survey& survey)
      : survey_(survey), place_(Integers::Constant(survey.tests(), -1)) {
    for (Index k = 0; k < survey.estimated.size(); ++k)
      place_[survey.estimated[k]] = static_cast<int>(survey.tests() + k);
  }

  void set(const Vector& parameters) {
    logits_ =
        survey_.blocks().accuracies().of(parameters).unaryExpr(&bounded_logit);
    positive_ = logits_.unaryExpr(&chance_of);
    negative_ = (-logits_).unaryExpr(&chance_of);
  }

  // The place of a test's sensitivity among the accuracies, or -1 if the
  // sensitivity is given. A test's false positives have the test's own place.
  [[nodiscard]] Index sensitivity_place(const Index test) const {
    return place_[test];
  }
  [[nodiscard]] Index test_of(const Index accuracy) const {
    const Index tests = survey_.tests();
    return accuracy < tests ? accuracy : survey_.estimated[accuracy - tests];
  }

  [[nodiscard]] double logit(const Index accuracy) const {
    return logits_[accuracy];
  }
  [[nodiscard]] double positive(const Index accuracy) const {
    return positive_[accuracy];
  }
  [[nodiscard]] double negative(const Index accuracy) const {
    return negative_[accuracy];
  }
  [[nodiscard]] double sensitivity(const Index kind, const Index test) const {
    return place_[test] < 0 ? survey_.sensitivity(kind, test)
                            : positive_[place_[test]];
  }

 private:
  const Survey& survey_;
  Integers place_;
  Vector logits_;
  Vector positive_;
  Vector negative_;
};

}  // namespace hiddenherd
