// Counts for many like holdings at once.
#pragma once

#include "observation/model.h"
#include "popsize/frequencies.h"

namespace hiddenherd {

inline CountClass count_class(const double count, const double holdings,
                              const double open_from) {
  if (count >= open_from) return {open_from, true, holdings, not_a_number};
  return {count, false, holdings, count};
}

// Appends the classes of `holdings` observed counts. Counts from `open_from`
// up form an open class. The work does not grow with the holdings.
void draw_classes(const CountModel& model, const Predictors& eta,
                  double holdings, double open_from, Random& random,
                  Frequencies& out);

}  // namespace hiddenherd
