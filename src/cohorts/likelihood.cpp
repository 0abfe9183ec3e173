#include "cohorts/likelihood.h"

#include <cmath>

#include "numeric/log_space.h"
#include "numeric/roots.h"

namespace hiddenherd {

CohortLikelihood::CohortLikelihood(const Programme& programme,
                                   const Cases& cases)
    : predictors_(programme),
      cases_(cases),
      precision_(Vector::Zero(predictors_.size())) {}

double CohortLikelihood::excess(const Index row,
                                const double dispersion) const {
  return dispersion - (predictors_.tested(row) ? 1 / cases_.sampled[row] : 0);
}

// This is the binomial or the Poisson with no dispersion, and otherwise has the
// form of the negative binomial.
Jet<1> CohortLikelihood::term(const Index row, const double predictor) const {
  const double found = cases_.found[row];
  if (predictor == -infinity) return {found > 0 ? -infinity : 0};
  Jet<1> log_mean = Jet<1>::variable(predictor, 0);
  if (predictors_.tested(row)) {
    const double size = cases_.sampled[row];
    if (dispersion_ == 0)
      return found * (log_mean + std::log(size)) - size * softplus(log_mean);
    log_mean = std::log(size) - softplus(-1.0 * log_mean);
  }
  const Jet<1> mean = exp(log_mean);
  const double a = excess(row, dispersion_);
  if (a == 0) return found * log_mean - mean;
  const double spread = 1 + a * mean.value;
  return found * log_mean -
         (found + 1 / a) * chain(mean, std::log1p(a * mean.value), a / spread,
                                 -a * a / (spread * spread));
}

void CohortLikelihood::evaluate(const Vector& point, Evaluation& out) {
  predictors_.sum(
      point, [&](const Index row, const double at) { return term(row, at); },
      out);
  const Vector pull = precision_.cwiseProduct(point);
  out.value -= pull.dot(point) / 2;
  out.gradient -= pull;
  out.hessian.diagonal() -= precision_;
}

NewtonControl CohortLikelihood::control() const {
  const double total = 1 + cases_.found.sum();
  return {total, 1e-13 * total};
}

Vector CohortLikelihood::means(const Vector& point) {
  Vector out = predictors_.values(point);
  for (Index i = 0; i < out.size(); ++i)
    out[i] = predictors_.tested(i) ? cases_.sampled[i] / (1 + std::exp(-out[i]))
                                   : std::exp(out[i]);
  return out;
}

double CohortLikelihood::full_value(const Vector& point) {
  const Vector at = predictors_.values(point);
  double out = 0;
  for (Index i = 0; i < at.size(); ++i) {
    const double found = cases_.found[i];
    const double a = excess(i, dispersion_);
    // The last term is the sum of log(1 + a j) over the j under the cases.
    const double top = a > 0 ? 1 / a + found : 1 - 1 / a;
    out += term(i, at[i]).value - std::lgamma(found + 1);
    if (std::abs(a) * found * found > 1e-7)
      out += found * std::log(std::abs(a)) + std::lgamma(top) -
             std::lgamma(top - found);
  }
  return out;
}

// One case in a row with a tiny mean would swing the dispersion, which hardly
// bears on such a row. So those rows have no say.
CohortLikelihood::Dispersion CohortLikelihood::pearson(
    const Vector& means, const double model) const {
  const auto used = means.array() >= 0.1;
  const double freedom = static_cast<double>(used.count()) - model;
  const auto surplus = [&](const double dispersion) {
    double sum = -freedom;
    for (Index i = 0; i < means.size(); ++i)
      if (used[i])
        sum += std::pow(cases_.found[i] - means[i], 2) /
               (means[i] * (1 + excess(i, dispersion) * means[i]) + 1e-9);
    return sum;
  };
  if (freedom < 1 || !(surplus(0) > 0)) return {0, freedom};
  return {find_crossing(surplus, 0, surplus(0), 1e-3, 100, 1e-10).at, freedom};
}

}  // namespace hiddenherd
