// A survey's rows in classes, with the positives observed and expected. No
// class depends on the order of the rows, which users may have sorted by
// result.
#pragma once

#include <vector>

#include "numeric/parallel.h"
#include "survey/survey.h"

namespace hiddenherd {

struct Classing {
  // A value for each kind of unit, its age or its size of pool, by which
  // neighbouring kinds are pooled until they expect `least_pooled` of the rarer
  // result. A row of several units that expects `least_alone` is its own class.
  VectorView order;
  double least_pooled;
  double least_alone;
};

// One test's classes: first the pooled ones, and then the rows that are alone.
struct TestClasses {
  // A row for each class, which counts as many times as it `repeats`.
  enum Column { tested, observed, fitted, variance, repeats, columns };
  Matrix sums;
  // Each class's terms of Pearson's statistic and of the deviance.
  Matrix distances;
  // For each row of the survey: its class from one, or 0 if it did not have the
  // test; and its units that had the test.
  Integers of_row;
  Vector units;
  // Whether positives cluster in rows: a standard statistic, which is NaN if no
  // row has several units, and the log of its p-value.
  double dispersion = not_a_number;
  double log_p_dispersion = 0;
  // A cautious expected total, and p-value of the rows, for the fit's warning.
  double cautious_total = 0;
  double cautious_p = 1;
};

std::vector<TestClasses> classify(const Survey& survey,
                                  const Vector& parameters,
                                  const Classing& classing);

// A column for Pearson's statistic, the deviance and the greatest dispersion:
// its value, and the log of a rough p-value, by which surveys with different
// numbers of classes can be ranked.
Matrix goodness_statistics(const std::vector<TestClasses>& tests);

// For each of those statistics, how often a survey that is drawn from the fit,
// and fitted in its turn, is as far from its own fit. Each draw has a seed.
Vector simulated_p_values(const Survey& survey, const Vector& parameters,
                          const Classing& classing,
                          const std::vector<std::uint64_t>& seeds,
                          const Schedule& schedule);

}  // namespace hiddenherd
