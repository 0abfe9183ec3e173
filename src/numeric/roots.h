// Roots of functions of one variable, each of which may cost a refit.
#pragma once

#include <functional>

namespace hiddenherd {

struct Crossing {
  enum class Found { root, bound, failure };
  Found found;
  double at;
};

// Where f, which is `value` at `from`, first changes sign on the way to
// `bound`. The search starts with `step` and doubles it. It steps back from a
// NaN, a few times, before it fails.
Crossing find_crossing(const std::function<double(double)>& f, double from,
                       double value, double step, double bound,
                       double tolerance);

// One limit of a likelihood interval: where `profile`, which is `top` at
// `from`, has fallen by z^2 / 2.
Crossing profile_limit(const std::function<double(double)>& profile,
                       double from, double top, double z, double step,
                       double bound);

}  // namespace hiddenherd
