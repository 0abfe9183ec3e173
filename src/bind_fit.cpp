// Bindings: fitting a count model.
#include "convert.h"
#include "counts/identify.h"
#include "counts/likelihood.h"

namespace hh = hiddenherd;

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit(const Rcpp::List& spec, const Rcpp::List& design,
                   const int max_iterations, const int threads) {
  hh::Holdings holdings = hh::read_holdings(design);
  holdings.threads = threads;
  hh::CountTable table = hh::collapse_rows(holdings);
  return hh::write_solution(
      hh::fit_counts(*hh::read_model(spec), table, max_iterations));
}

// The log-likelihood and its derivatives at any working parameters.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_evaluate(const Rcpp::List& fit,
                        const Rcpp::NumericVector& parameters) {
  const hh::Fitted fitted(fit, hh::Fitted::Rows::distinct);
  hh::Likelihood likelihood(*fitted.model, fitted.table, fitted.table.weight);
  return hh::evaluate_for_r(likelihood, parameters);
}

// For each row and predictor: 0 settled, 1 falling, 2 rising, 3 free.
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerMatrix cpp_drift(const Rcpp::List& fit) {
  const hh::Fitted fitted(fit, hh::Fitted::Rows::all);
  const hh::CountTable& table = fitted.table;
  Rcpp::IntegerMatrix out(static_cast<int>(table.rows),
                          static_cast<int>(table.parts()));
  R_xlen_t cell = 0;
  for (std::size_t part = 0; part < table.parts(); ++part) {
    for (hh::Index row = 0; row < table.rows; ++row) {
      out[cell++] = static_cast<int>(hh::predictor_drift(
          table, fitted.solution.parameters, fitted.solution.flat, row, part));
    }
  }
  return out;
}
