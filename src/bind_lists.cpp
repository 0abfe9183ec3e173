// Bindings: overlapping lists.
#include "convert.h"
#include "popsize/overlaps.h"

namespace hh = hiddenherd;

namespace {

hh::LogLinear log_linear(const Rcpp::NumericMatrix& design,
                         const Rcpp::NumericVector& counts) {
  if (design.nrow() != counts.size() || design.ncol() == 0) {
    Rcpp::stop("The design must have a row for each history.");
  }
  return {hh::view_matrix(design), hh::view_vector(counts)};
}

}  // namespace

// For each column of `histories`, a row: the number missed if the lists were
// independent, the variance of its log, and its two limits at each of
// `factors`.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_overlap_range(const Rcpp::NumericMatrix& histories,
                                      const Rcpp::NumericVector& factors,
                                      const double z) {
  const hh::MatrixView tables = hh::view_matrix(histories);
  hh::Matrix out(tables.cols(), 2 + 2 * factors.size());
  for (hh::Index s = 0; s < tables.cols(); ++s) {
    hh::LogLinear model =
        hh::low_overlaps(hh::VectorView(tables.col(s).data(), tables.rows()));
    const hh::LogLinear::Fit& fit = model.fit();
    out(s, 0) = fit.missed;
    out(s, 1) = fit.converged ? fit.covariance(0, 0) : hh::not_a_number;
    for (hh::Index k = 0; k < factors.size(); ++k) {
      const hh::Limits limits = model.poisson_limits(factors[k], z);
      out.row(s).segment(2 + 2 * k, 2) << limits.lower, limits.upper;
    }
  }
  return hh::to_r(out);
}

// The log-linear fit of the histories' `counts`. Unless z is missing, `limits`
// has the multinomial profile limits of the number `missed`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_log_linear(const Rcpp::NumericMatrix& design,
                          const Rcpp::NumericVector& counts, const double z) {
  hh::LogLinear model = log_linear(design, counts);
  const hh::LogLinear::Fit& fit = model.fit();
  const hh::Limits limits =
      std::isnan(z) ? hh::Limits{z, z} : model.multinomial_limits(z);
  return Rcpp::List::create(
      Rcpp::Named("parameters") = hh::to_r(fit.coefficients),
      Rcpp::Named("covariance") = hh::to_r(fit.covariance),
      Rcpp::Named("flat") = hh::to_r(fit.flat),
      Rcpp::Named("deviance") = fit.deviance,
      Rcpp::Named("converged") = fit.converged,
      Rcpp::Named("missed") = fit.missed,
      Rcpp::Named("limits") = Rcpp::NumericVector{limits.lower, limits.upper});
}

// The profile limits of the coefficient in a `column`, counted from zero.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_log_linear_profile(const Rcpp::NumericMatrix& design,
                                           const Rcpp::NumericVector& counts,
                                           const int column, const double z) {
  if (column < 0 || column >= design.ncol()) Rcpp::stop("No such column.");
  const hh::Limits limits =
      log_linear(design, counts).coefficient_limits(column, z);
  return {limits.lower, limits.upper};
}
