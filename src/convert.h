// Between R's lists and the core's types. R has checked the contents.
#ifndef HIDDENHERD_CONVERT_H
#define HIDDENHERD_CONVERT_H

#include <Rcpp/Lightest>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <utility>

#include "counts/bootstrap.h"
#include "mixture/mixing.h"

namespace hiddenherd {

// Views never coerce, since a coerced copy would not outlive the call.
VectorView view_vector(SEXP values);
MatrixView view_matrix(SEXP values);
IntegersView view_integers(SEXP values);

Rcpp::NumericVector to_r(const Vector& values);
Rcpp::NumericMatrix to_r(const Matrix& values);

template <class Enum>
Enum choose(const std::string& name,
            const std::initializer_list<std::pair<const char*, Enum>> choices) {
  for (const auto& [label, value] : choices) {
    if (name == label) return value;
  }
  Rcpp::stop("unknown option: " + name);
}

// R draws two numbers below 2^32 to make a seed.
std::uint64_t read_seed(const Rcpp::NumericVector& halves);

std::unique_ptr<const CountModel> read_model(const Rcpp::List& spec);
// The model that gives a fit's hidden holdings, which may be a smoother.
std::unique_ptr<const CountModel> read_fitted_model(const Rcpp::List& fit);
Holdings read_holdings(const Rcpp::List& design);
Solution read_solution(const Rcpp::List& solution);
Mixing read_mixing(const Rcpp::List& solution);
Rcpp::List write_solution(const Solution& solution);

Estimator read_estimator(const std::string& name);
Frequencies read_frequencies(const Rcpp::List& classes);
EstimatorOptions read_estimator_options(const Rcpp::List& options);

// A plan's threads, and its R function that shows progress.
Schedule read_schedule(const Rcpp::List& plan);

BootstrapPlan read_bootstrap_plan(const Rcpp::List& plan);

Rcpp::List evaluate_for_r(Objective& objective,
                          const Rcpp::NumericVector& point);

// A fit from R, with its rows in working coordinates.
struct Fitted {
  enum class Rows { all, distinct, sorted };

  Fitted(const Rcpp::List& fit, Rows rows);

  [[nodiscard]] Analysis analysis(const Rcpp::NumericVector& incomplete) const {
    return {*model, table, solution, view_vector(incomplete)};
  }

  std::unique_ptr<const CountModel> model;
  Solution solution;
  CountTable table;
};

}  // namespace hiddenherd

#endif
