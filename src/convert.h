// Between R's lists and the core's types. R has checked the contents.
#pragma once

#include <Rcpp/Lightest>

#include "resample/bootstrap.h"

namespace hiddenherd {

// An element of a list, or NULL.
inline SEXP optional(const Rcpp::List& list, const char* const name) {
  return list.containsElementNamed(name) ? SEXP(list[name]) : R_NilValue;
}

// Views never coerce, since a coerced copy would not outlive the call.
VectorView view_vector(SEXP values);
MatrixView view_matrix(SEXP values);
IntegersView view_integers(SEXP values);

Rcpp::NumericVector to_r(const Vector& values);
Rcpp::NumericMatrix to_r(const Matrix& values);
Rcpp::IntegerVector to_r(const Integers& values);

// R draws two numbers below 2^32 to make a seed.
std::uint64_t read_seed(const Rcpp::NumericVector& halves);

// A plan's threads, and its R function that shows progress.
Schedule read_schedule(const Rcpp::List& plan);
BootstrapPlan read_bootstrap_plan(const Rcpp::List& plan);

Holdings read_holdings(const Rcpp::List& design);
// Each stratum's, given rows of `count`, `open`, `weight` and `stratum`, and
// each stratum's `total_cases`.
std::vector<Frequencies> read_frequencies(const Rcpp::List& classes);
EstimatorOptions read_estimator_options(const Rcpp::List& options);
// A vector for each field.
Rcpp::List write_estimates(const std::vector<Estimate>& estimates);

Rcpp::List evaluate_for_r(Objective& objective,
                          const Rcpp::NumericVector& point);

}  // namespace hiddenherd
