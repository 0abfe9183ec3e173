// Bindings: incubation periods and tests' sensitivities.
#include "convert_survey.h"
#include "survey/incubation.h"

namespace hh = hiddenherd;

// The log of the chance that an animal is still without signs at each age.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_log_survival(SEXP incubation,
                                     const Rcpp::NumericVector& age) {
  return hh::to_r(hh::read_log_survival(incubation)(hh::view_vector(age)));
}

// The ClassRules of the `tests`' sensitivities. With no tests, they are those
// of the chance of being still without signs.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_class_rules(const Rcpp::List& tests, SEXP incubation,
                           const Rcpp::NumericVector& from,
                           const Rcpp::NumericVector& to,
                           const int most_pieces) {
  const hh::Curve log_survival = hh::read_log_survival(incubation);
  std::vector<hh::Curve> curves;
  for (SEXP test : tests)
    curves.push_back(hh::read_sensitivity(test, log_survival));
  if (curves.empty()) {
    const auto survival = [&](const hh::Vector& ages) -> hh::Vector {
      return log_survival(ages).unaryExpr(
          [](const double x) { return std::exp(x); });
    };
    curves.emplace_back(survival);
    // The prevalence by age, where it is high, bends where survival does not.
    if (hh::view_vector(from) != hh::view_vector(to)) {
      curves.emplace_back([survival](const hh::Vector& ages) -> hh::Vector {
        const hh::Vector left = survival(ages);
        return left.array() / (0.01 + left.array());
      });
    }
  }
  const hh::ClassRules rules = hh::class_rules(
      curves, hh::view_vector(from), hh::view_vector(to), most_pieces);
  return Rcpp::List::create(
      Rcpp::Named("start") = hh::to_r(rules.start),
      Rcpp::Named("weight") = hh::to_r(rules.weight),
      Rcpp::Named("values") = hh::to_r(rules.values),
      Rcpp::Named("pieces") = static_cast<double>(rules.pieces));
}

// Fits an incubation period of this `kind` to ages, each of which is an `onset`
// or is censored. Gives its working parameters, their covariance and `loglik`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_incubation(const std::string& kind,
                              const Rcpp::NumericVector& age,
                              const Rcpp::LogicalVector& onset,
                              const Rcpp::NumericVector& weight) {
  hh::OnsetLikelihood likelihood(hh::incubation_kind(kind),
                                 hh::view_vector(age), hh::view_integers(onset),
                                 hh::view_vector(weight));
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
