#include "numeric/roots.h"

#include <algorithm>
#include <cmath>

#include "numeric/constants.h"

namespace hiddenherd {
namespace {

constexpr Crossing failed{Crossing::Found::failure, not_a_number};

// False position needs a handful of steps on a smooth function. After this
// many, every other step bisects, so that the bracket is sure to shrink.
constexpr int patient_steps = 8;
constexpr int most_steps = 200;
// Each retreat from a failure quarters the step.
constexpr int most_retreats = 6;

// The root between a and b, where f has the values fa and fb of opposite signs,
// by the false position of Anderson and Björck (1973, BIT).
Crossing refine(const std::function<double(double)>& f, double a, double fa,
                double b, double fb, const double tolerance) {
  for (int iteration = 1; iteration <= most_steps && fb != 0; ++iteration) {
    double x = b - fb * (b - a) / (fb - fa);
    const bool secant =
        (x - a) * (x - b) < 0 && (iteration < patient_steps || iteration % 2);
    if (!secant) x = (a + b) / 2;
    if (std::abs(b - a) <= tolerance) return {Crossing::Found::root, x};
    const double fx = f(x);
    if (std::isnan(fx)) return failed;
    if (std::abs(x - b) <= tolerance && std::abs(fx) < 0.5 * std::abs(fb)) {
      return {Crossing::Found::root, x};
    }
    if ((fx < 0) != (fb < 0)) {
      a = b;
      fa = fb;
    } else {
      // The end a stays again, so its value is scaled down to draw the next
      // point towards it.
      const double shrink = 1 - fx / fb;
      fa *= shrink > 0 ? shrink : 0.5;
    }
    b = x;
    fb = fx;
  }
  return {Crossing::Found::root, b};
}

}  // namespace

Crossing find_crossing(const std::function<double(double)>& f, double from,
                       double value, double step, const double bound,
                       const double tolerance) {
  if (std::isnan(value) || !(step > 0)) return failed;
  if (value == 0) return {Crossing::Found::root, from};
  int retreats = 0;
  while (from != bound) {
    const double to = bound > from ? std::min(from + step, bound)
                                   : std::max(from - step, bound);
    const double next = f(to);
    // A long step may pass the root and land where f cannot be found.
    if (std::isnan(next)) {
      if (++retreats > most_retreats) return failed;
      step = std::abs(to - from) / 4;
      continue;
    }
    if (next == 0 || (next < 0) != (value < 0)) {
      return refine(f, from, value, to, next, tolerance);
    }
    from = to;
    value = next;
    step *= 2;
  }
  return {Crossing::Found::bound, bound};
}

// The root of the deviance is nearly linear, which suits false position.
Crossing profile_limit(const std::function<double(double)>& profile,
                       const double from, const double top, const double z,
                       const double step, const double bound) {
  const auto excess = [&](const double x) {
    const double drop = top - profile(x);
    return std::sqrt(2 * (drop < 0 ? 0 : drop)) - z;
  };
  // The step is about the interval's half-width, so the limit has seven digits.
  return find_crossing(excess, from, -z, step, bound, 1e-7 * step);
}

}  // namespace hiddenherd
