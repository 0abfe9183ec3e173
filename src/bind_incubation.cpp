// Bindings: ages at onset.
#include "convert.h"
#include "survey/incubation.h"

namespace hh = hiddenherd;

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_incubation(const std::string& kind,
                              const Rcpp::NumericVector& age,
                              const Rcpp::LogicalVector& onset,
                              const Rcpp::NumericVector& weight) {
  hh::OnsetLikelihood likelihood(
      hh::lookup<hh::Incubation>(kind,
                                 {{"lognormal", hh::Incubation::lognormal},
                                  {"gamma", hh::Incubation::gamma},
                                  {"weibull", hh::Incubation::weibull}}),
      hh::view_vector(age), hh::view_integers(onset), hh::view_vector(weight));
  hh::NewtonControl control;
  control.scale = hh::view_vector(weight).sum();
  control.noise = 1e-11 * control.scale;
  hh::Vector point = likelihood.start();
  hh::Newton newton;
  const bool found = newton.maximise(likelihood, point, control).converged &&
                     newton.flat_directions().cols() == 0;
  if (!found) return Rcpp::List::create(Rcpp::Named("converged") = false);
  return Rcpp::List::create(
      Rcpp::Named("converged") = true,
      Rcpp::Named("parameters") = hh::to_r(point),
      Rcpp::Named("covariance") = hh::to_r(newton.covariance()),
      Rcpp::Named("loglik") = newton.evaluation().value);
}
