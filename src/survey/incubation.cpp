#include "survey/incubation.h"

#include <cmath>

#include "numeric/gamma.h"
#include "numeric/log_space.h"

namespace hiddenherd {
namespace {

using Term = Jet<2>;

Term logarithm(const Term& a) {
  return chain(a, std::log(a.value), 1 / a.value, -1 / (a.value * a.value));
}

Term log_gamma_of(const Term& a) {
  const Jet<1> own = log_gamma_with_derivatives(a.value);
  return chain(a, own.value, own.first[0], own.second[0]);
}

// log(1 - Phi(z)); far out, by the series of Mills's ratio.
Term log_normal_tail(const Term& z) {
  const double x = z.value;
  const double log_density = -x * x / 2 - log_root_two_pi;
  const double r = 1 / (x * x);
  const double value =
      x < 30 ? std::log(std::erfc(x / std::sqrt(2.0)) / 2)
             : log_density + std::log((1 - r * (1 - r * (3 - 15 * r))) / x);
  const double hazard = std::exp(log_density - value);
  return chain(z, value, -hazard, hazard * (x - hazard));
}

// The log of the regularised upper incomplete gamma function: by the lower
// one's series below the mean, and by Legendre's continued fraction above it.
Term log_gamma_tail(const Term& shape, const Term& log_x) {
  const Term x = exp(log_x);
  const Term front = shape * log_x - x - log_gamma_of(shape);
  const int terms =
      150 + static_cast<int>(12 * std::sqrt(std::fmin(shape.value, 1e8)));
  Term sum{};
  if (x.value < shape.value + 1) {
    for (int k = terms; k >= 1; --k) sum = x / (shape + k) * (sum + 1);
    return log_complement(front + logarithm((sum + 1) / shape));
  }
  for (int k = terms; k >= 1; --k)
    sum = k * (shape - k) / (x - shape + sum + (2 * k + 1));
  return front - logarithm(x - shape + sum + 1);
}

// The log of the density of log(age), or of the chance of a later onset.
Term one_animal(const Incubation kind, const Term& first, const Term& second,
                const double log_age, const bool onset) {
  if (kind == Incubation::lognormal) {
    const Term z = (log_age - first) * exp(-1.0 * second);
    return onset ? -0.5 * (z * z) - second - log_root_two_pi
                 : log_normal_tail(z);
  }
  const Term shape = exp(first);
  if (kind == Incubation::weibull) {
    const Term z = shape * (log_age - second);
    return (onset ? first + z : Term{}) - exp(z);
  }
  const Term log_x = second + log_age;
  return onset ? shape * log_x - exp(log_x) - log_gamma_of(shape)
               : log_gamma_tail(shape, log_x);
}

}  // namespace

void OnsetLikelihood::evaluate(const Vector& parameters, Evaluation& out) {
  const Term first = Term::variable(parameters[0], 0);
  const Term second = Term::variable(parameters[1], 1);
  Term sum{};
  for (Index i = 0; i < age_.size(); ++i) {
    const double log_age = std::log(age_[i]);
    const bool onset = onset_[i] != 0;
    sum = sum + weight_[i] * (one_animal(kind_, first, second, log_age, onset) -
                              (onset ? log_age : 0));
  }
  out.reset(2);
  out.value = sum.value;
  out.gradient << sum.first[0], sum.first[1];
  out.hessian << sum.second[0], sum.second[1], sum.second[1], sum.second[2];
}

Vector OnsetLikelihood::start() const {
  const Vector log_age = age_.array().log();
  const double mean = weight_.dot(log_age) / weight_.sum();
  const double log_spread =
      0.5 *
      std::log((weight_.array() * (log_age.array() - mean).square()).sum() /
               weight_.sum());
  Vector out(2);
  if (kind_ == Incubation::lognormal) out << mean, log_spread;
  if (kind_ == Incubation::weibull) out << -log_spread, mean;
  if (kind_ == Incubation::gamma)
    out << -2 * log_spread, -2 * log_spread - mean;
  return out;
}

}  // namespace hiddenherd
