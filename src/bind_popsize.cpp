// Bindings: estimates of the hidden holdings, and their analytic limits.
#include "convert.h"
#include "counts/horvitz_thompson.h"
#include "numeric/interval.h"

namespace hh = hiddenherd;

namespace {

const char* status_name(const hh::EstimateStatus status) {
  switch (status) {
    case hh::EstimateStatus::ok:
      return "ok";
    case hh::EstimateStatus::no_ones:
      return "no_ones";
    case hh::EstimateStatus::corrected_without_twos:
      return "corrected_without_twos";
    case hh::EstimateStatus::no_twos:
      return "no_twos";
    case hh::EstimateStatus::no_pair_high:
      return "no_pair_high";
    case hh::EstimateStatus::only_ones:
      return "only_ones";
    case hh::EstimateStatus::only_rare_ones:
      return "only_rare_ones";
    case hh::EstimateStatus::no_pair_low:
      return "no_pair_low";
    case hh::EstimateStatus::open_too_low:
      return "open_too_low";
    case hh::EstimateStatus::needs_total:
      return "needs_total";
    case hh::EstimateStatus::open_within_cutoff:
      return "open_within_cutoff";
    case hh::EstimateStatus::under_observed:
      return "under_observed";
    case hh::EstimateStatus::few_ratios:
      return "few_ratios";
    case hh::EstimateStatus::unidentified:
      break;
  }
  return "unidentified";
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_estimate(const Rcpp::List& classes, const std::string& method,
                        const Rcpp::List& options) {
  const hh::Estimate out = hh::estimate_hidden(
      hh::read_estimator(method), hh::read_frequencies(classes),
      hh::read_estimator_options(options));
  return Rcpp::List::create(Rcpp::Named("status") = status_name(out.status),
                            Rcpp::Named("hidden") = out.hidden,
                            Rcpp::Named("variance") = out.variance,
                            Rcpp::Named("wald_variance") = out.wald_variance,
                            Rcpp::Named("log_rate_error") = out.log_rate_error);
}

// Hidden holdings by stratum; NaN where the fit does not determine them.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_hidden(const Rcpp::List& fit,
                      const Rcpp::NumericVector& incomplete) {
  const hh::HiddenSums sums = hh::sum_hidden(
      *hh::read_fitted_model(fit), hh::read_holdings(fit["design"]),
      hh::read_solution(fit["solution"]), incomplete.size());
  const hh::HiddenTotals totals =
      hh::hidden_totals(sums, hh::view_vector(incomplete));
  const hh::Vector largest_row = sums.largest_row.cast<double>().array() + 1;
  return Rcpp::List::create(
      Rcpp::Named("hidden") = hh::to_r(totals.hidden),
      Rcpp::Named("sampling_variance") = hh::to_r(totals.sampling_variance),
      Rcpp::Named("gradient") = hh::to_r(totals.gradient),
      Rcpp::Named("largest") = hh::to_r(sums.largest),
      Rcpp::Named("largest_row") = hh::to_r(largest_row));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_limits(const Rcpp::NumericVector& observed,
                      const Rcpp::NumericVector& hidden,
                      const Rcpp::NumericVector& variance, const double z,
                      const bool wald) {
  Rcpp::NumericVector lower(observed.size());
  Rcpp::NumericVector upper(observed.size());
  for (R_xlen_t i = 0; i < observed.size(); ++i) {
    const hh::Limits limits = (wald ? hh::wald_limits : hh::lognormal_limits)(
        observed[i], hidden[i], variance[i], z);
    lower[i] = limits.lower;
    upper[i] = limits.upper;
  }
  return Rcpp::List::create(Rcpp::Named("lower") = lower,
                            Rcpp::Named("upper") = upper);
}
