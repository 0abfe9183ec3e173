// Incubation periods, and the sensitivities of tests at each age.
#pragma once

#include <cmath>

#include "numeric/gamma.h"

namespace hiddenherd {

// The age at which an animal that was infected at birth falls ill. Its jets are
// in two parameters: meanlog and log(sdlog); log(shape) and log(rate); or
// log(shape) and log(scale).
class Incubation {
 public:
  enum class Kind { lognormal, gamma, weibull };
  using Term = Jet<2>;

  Incubation(const Kind kind, const double first, const double second)
      : kind_(kind),
        first_(Term::variable(first, 0)),
        second_(Term::variable(second, 1)),
        power_(exp(kind == Kind::lognormal ? -1.0 * second_ : first_)) {}

  // The log of the chance that the onset is after this age.
  [[nodiscard]] Term log_survival(const double age) const {
    if (age <= 0) return {};
    const Term z = standardised(age);
    if (kind_ == Kind::lognormal) return log_normal_tail(z);
    return kind_ == Kind::gamma ? log_gamma_tail(power_, z) : -1.0 * exp(z);
  }

  [[nodiscard]] Term log_density(const double age) const {
    const Term z = standardised(age);
    if (kind_ == Kind::lognormal)
      return -0.5 * (z * z) - second_ - (log_root_two_pi + std::log(age));
    const Term front =
        kind_ == Kind::gamma ? power_ * z - log_gamma_of(power_) : first_ + z;
    return front - exp(z) - std::log(age);
  }

 private:
  [[nodiscard]] Term standardised(const double age) const {
    if (kind_ == Kind::gamma) return second_ + std::log(age);
    return power_ *
           (std::log(age) - (kind_ == Kind::weibull ? second_ : first_));
  }

  Kind kind_;
  Term first_;
  Term second_;
  // The shape, or one over sdlog.
  Term power_;
};

// A test's sensitivity. A `window` finds the animals that are within `first`
// years of their onset, and a `fraction` those in that last part of their
// incubation. A `logistic` curve has the slope `first` and the midpoint
// `second`.
struct Detection {
  enum class Kind { window, fraction, logistic, constant };
  Kind kind;
  double first;
  double second;

  [[nodiscard]] bool follows_onset() const {
    return kind == Kind::window || (kind == Kind::fraction && first < 1);
  }

  // If the test follows the onset, it finds the animals of this age that will
  // have fallen ill by the age that is returned.
  [[nodiscard]] double horizon(const double age) const {
    return kind == Kind::window ? age + first : age / (1 - first);
  }

  // The sensitivity of any other test.
  [[nodiscard]] double at_age(const double age) const {
    return kind == Kind::logistic ? 1 / (1 + std::exp(first * (second - age)))
                                  : first;
  }
};

}  // namespace hiddenherd
