#include "cohorts/fit.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "numeric/smoothing.h"

namespace hiddenherd {
namespace {

void fit_plain(CohortLikelihood& likelihood, CohortFit& fit) {
  Newton newton;
  fit.converged =
      newton.maximise(likelihood, fit.parameters, likelihood.control())
          .converged;
  fit.covariance = newton.covariance();
  fit.flat = newton.flat_directions();
  fit.freedom = static_cast<double>(fit.parameters.size());
}

void fit_smooth(CohortLikelihood& likelihood, const CohortModel& model,
                CohortFit& fit) {
  const Index size = fit.parameters.size();
  const NewtonControl control = likelihood.control();
  const PenaltyBlocks blocks{Integers::Zero(model.smooth), {}, 1};
  PenalisedModel penalised(
      Penalisable::of(likelihood, size, model.births, control), blocks,
      fit.parameters);
  Smoothness found = choose_smoothness(penalised, true, 50);
  fit.converged = found.status.converged;
  // Where cases stop suddenly, the search can stall at a very free smooth. The
  // fit at that smoothness serves, or failing that at a stiffer one.
  for (int attempt = 0; attempt < 4 && !fit.converged; ++attempt) {
    if (attempt > 0) found.sigma /= 2;
    fit.converged = found.sigma[0] > 1 && penalised.fit(found.sigma) &&
                    penalised.covariance().diagonal().minCoeff() >= 0;
  }
  fit.parameters = penalised.parameters();
  fit.covariance = penalised.covariance();
  fit.flat = penalised.flat();
  fit.precision.segment(model.births - model.smooth, model.smooth)
      .setConstant(1 /
                   std::max(found.sigma.squaredNorm(), 1e-3 / control.scale));
  fit.freedom =
      static_cast<double>(size - model.smooth) + penalised.freedom().sum();
}

Evaluation only_row(RowPredictors& row, const Vector& parameters) {
  Evaluation out;
  row.sum(
      parameters,
      [](Index /*row*/, const double at) { return Jet<1>::variable(at, 0); },
      out);
  return out;
}

}  // namespace

// The fit and the dispersion are found in turn. A smooth can make that cycle,
// so the dispersion is kept within the values that are known to bracket it.
CohortFit fit_cohorts(CohortLikelihood& likelihood, const CohortModel& model,
                      const Vector& start) {
  const bool given = !std::isnan(model.dispersion);
  CohortFit fit{
      start, {}, {},   Vector::Zero(start.size()), given ? model.dispersion : 0,
      0,     0,  false};
  const double tolerance = model.smooth > 0 ? 0.02 : 1e-7;
  Limits bracket{0, infinity};
  for (int round = 0; round < 60; ++round) {
    likelihood.set_dispersion(fit.dispersion);
    // A fit that has run to a boundary could not find its way back.
    if (!fit.converged || fit.flat.cols() > 0) fit.parameters = start;
    if (model.smooth > 0) {
      fit_smooth(likelihood, model, fit);
    } else {
      fit_plain(likelihood, fit);
    }
    if (fit.flat.rows() != start.size())
      throw std::runtime_error("The likelihood could not be evaluated.");
    const Vector means = likelihood.means(fit.parameters);
    const auto next = likelihood.pearson(
        means, fit.freedom - static_cast<double>(fit.flat.cols()));
    fit.left = next.freedom;
    (next.value > fit.dispersion ? bracket.lower : bracket.upper) =
        fit.dispersion;
    const double change = std::min(std::abs(next.value - fit.dispersion),
                                   bracket.upper - bracket.lower);
    if (given ||
        !(change > tolerance * (fit.dispersion + 1 / means.maxCoeff())))
      return fit;
    const bool within =
        next.value > bracket.lower && next.value < bracket.upper;
    fit.dispersion = within && (round < 8 || std::isinf(bracket.upper))
                         ? next.value
                         : (bracket.lower + bracket.upper) / 2;
  }
  fit.converged = false;
  return fit;
}

RowMeasure::RowMeasure(RowPredictors& row, const Vector& top)
    : Measure(only_row(row, top).gradient), row_(row) {}

void RowMeasure::evaluate(const Vector& parameters, Evaluation& out) const {
  out = only_row(row_, parameters);
}

Figure cohort_figure(CohortLikelihood& likelihood, const CohortFit& fit,
                     const Measure& measure, const double z,
                     const double edge_z) {
  const double estimate = measure.value(fit.parameters);
  const Vector slope = measure.gradient(fit.parameters);
  const bool settled =
      fit.flat.transpose().lazyProduct(slope).norm() <= 1e-5 * slope.norm();
  const double reach =
      z * std::sqrt(slope.dot(fit.covariance.lazyProduct(slope)));
  if (settled && (reach == 0 || fit.precision.any()))
    return {estimate, {estimate - reach, estimate + reach}};
  likelihood.set_dispersion(fit.dispersion);
  likelihood.set_penalty(fit.precision);
  // A made-up variance sends the search along the flat directions.
  Matrix spread = fit.covariance;
  if (!settled)
    spread += fit.flat.lazyProduct(fit.flat.transpose()) /
              fit.flat.transpose().lazyProduct(slope).squaredNorm();
  const Limits ends =
      profile_interval(likelihood, measure, fit.parameters, spread,
                       likelihood.control(), settled ? z : edge_z, 60);
  if (settled) return {estimate, ends};
  // The likelihood keeps rising towards a boundary, so a climb that way may
  // fail, where the climb away from it finds a limit.
  const bool below = std::isfinite(ends.lower);
  if (below == std::isfinite(ends.upper))
    return {below ? estimate : not_a_number, ends};
  return below ? Figure{infinity, {ends.lower, infinity}}
               : Figure{-infinity, {-infinity, ends.upper}};
}

}  // namespace hiddenherd
