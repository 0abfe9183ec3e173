// Holdings that are culled, restricted or followed up once they are found.
// Times are fractions of the period.
#pragma once

#include <functional>
#include <vector>

#include "numeric/algebra.h"

namespace hiddenherd {

// So many holdings with one case that counts and with two, which were watched
// for a `window` after their first, and then not for the `rest` of the period.
struct Watched {
  double window;
  double rest;
  double ones;
  double twos;
};

struct HiddenRange {
  double hidden;
  double variance;
  Limits limits;
};

// The hidden holdings if their rates are gamma, with this squared coefficient
// of variation. There is no estimate unless some holding has two cases.
HiddenRange window_range(const std::vector<Watched>& holdings,
                         double heterogeneity, double z);

// What a random survey of holdings shows. It was first to find a number of
// the holdings `observed` that is within `first`. The other holdings stand for
// a number within `others` that the survey could not be first to find. It
// visits a share of all holdings within `share`.
struct Anchor {
  double observed;
  Limits first;
  Limits others;
  Limits share;
};

// `quantile(chance, size, share)` is that of the negative binomial.
HiddenRange anchor_range(
    const Anchor& anchor, double level,
    const std::function<double(double, double, double)>& quantile);

// A period's case, or several on one day. Its holding is numbered from zero.
struct DatedCase {
  int holding;
  double day;
  double cases;
};

// If finding a holding changes nothing, dates are exchangeable between
// holdings. These standard normal scores are low if a holding's cases are
// `bunched`, and if single cases come `early`. Each is 0 where the records
// cannot tell.
struct DateScores {
  double bunched = 0;
  double early = 0;
};
DateScores date_scores(const std::vector<DatedCase>& cases);

}  // namespace hiddenherd
