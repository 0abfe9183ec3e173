// Holdings by number of cases, and the sums that the estimators are made of.
#pragma once

#include <vector>

#include "numeric/constants.h"
#include "numeric/jet.h"

namespace hiddenherd {

struct CountClass {
  double count;
  bool open;
  double holdings;
  // The mean cases on a holding: unknown for an open class unless the total
  // number of cases was given.
  double mean_cases;
};

using Frequencies = std::vector<CountClass>;

// Sorts and merges classes. `total_cases` may be NaN.
Frequencies tabulate(Frequencies classes, double total_cases);

// The multinomial delta method, sum(g^2 f) - sum(g f)^2 / N with g = dN/df,
// given each class's slope of the hidden number, g - 1.
double multinomial_variance(const Frequencies& classes,
                            const std::vector<double>& slopes, double hidden);

struct EstimatorOptions {
  // Zelterman's estimator uses the counts `pair` and `pair` + 1.
  double pair = 1;
  // Counts up to here are rare, to the coverage estimators.
  double cutoff = 10;
};

// Each statistic is a variable of a jet, so that an estimator's formula also
// gives its derivatives.
struct Statistics {
  static constexpr std::size_t size = 9;
  using Term = Jet<size>;

  Statistics(const Frequencies& frequencies, const EstimatorOptions& given);

  // What one more holding of a class adds to each statistic.
  static std::array<double, size> contribution(const CountClass& of,
                                               double cutoff);

  const Frequencies& classes;
  const EstimatorOptions options;
  Term observed;    // n
  Term ones;        // f_1
  Term twos;        // f_2
  Term threes;      // f_3
  Term fours;       // f_4
  Term cases;       // s
  Term rare;        // D
  Term rare_cases;  // t
  Term rare_pairs;  // Q
  double pair_low = 0;
  double pair_high = 0;
  // The frequencies of counts below this are known.
  double first_open = infinity;
  bool cases_known = true;
};

}  // namespace hiddenherd
