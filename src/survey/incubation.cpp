#include "survey/incubation.h"

#include <cmath>

namespace hiddenherd {
void OnsetLikelihood::evaluate(const Vector& parameters, Evaluation& out) {
  const Incubation period(kind_, parameters[0], parameters[1]);
  Jet<2> sum{};
  for (Index i = 0; i < age_.size(); ++i) {
    sum = sum + weight_[i] * (onset_[i] != 0 ? period.log_density(age_[i])
                                             : period.log_survival(age_[i]));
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
  if (kind_ == Incubation::Kind::lognormal) out << mean, log_spread;
  if (kind_ == Incubation::Kind::weibull) out << -log_spread, mean;
  if (kind_ == Incubation::Kind::gamma)
    out << -2 * log_spread, -2 * log_spread - mean;
  return out;
}

}  // namespace hiddenherd
