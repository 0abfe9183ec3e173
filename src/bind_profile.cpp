// Bindings: profile likelihood limits.
#include "convert.h"
#include "counts/full_likelihood.h"
#include "counts/homogeneous.h"
#include "counts/profile.h"

namespace hh = hiddenherd;

namespace {

Rcpp::NumericVector both(const hh::Limits& limits) {
  return Rcpp::NumericVector::create(limits.lower, limits.upper);
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_profile_fit(const Rcpp::List& fit,
                                    const Rcpp::NumericVector& incomplete,
                                    const double hidden, const double error,
                                    const double z) {
  const hh::Fitted fitted(fit, hh::Fitted::Rows::distinct);
  return both(hh::profile_hidden(fitted.analysis(incomplete), hidden, error, z,
                                 Rcpp::checkUserInterrupt));
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_profile_poisson(const Rcpp::List& classes,
                                        const double hidden, const double error,
                                        const double z) {
  const auto model = hh::make_model({});
  hh::CountTable table = hh::poisson_table(hh::read_frequencies(classes));
  const hh::Solution solution = hh::fit_counts(*model, table);
  return both(hh::profile_hidden({*model, table, solution, hh::Vector::Zero(1)},
                                 hidden, error, z, Rcpp::checkUserInterrupt));
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_profile_combination(
    const Rcpp::List& fit, const Rcpp::NumericVector& combination,
    const double z) {
  const hh::Fitted fitted(fit, hh::Fitted::Rows::distinct);
  return both(hh::profile_combination(fitted.analysis(Rcpp::NumericVector(1)),
                                      hh::view_vector(combination), z,
                                      Rcpp::checkUserInterrupt));
}

// The full log-likelihood and its derivatives at any number hidden and any
// working parameters.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_evaluate_full(const Rcpp::List& fit,
                             const Rcpp::NumericVector& incomplete,
                             const double hidden,
                             const Rcpp::NumericVector& parameters) {
  const hh::Fitted fitted(fit, hh::Fitted::Rows::distinct);
  const auto likelihood = hh::full_likelihood(fitted.analysis(incomplete));
  likelihood->set_hidden(hidden);
  return hh::evaluate_for_r(*likelihood, parameters);
}
