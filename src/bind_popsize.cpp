// Bindings: estimates of the hidden holdings, and profile limits.
#include "popsize/bounded.h"
#include "popsize/profile.h"
#include "view.h"

namespace hh = hiddenherd;
using Rows = hh::Fitted::Rows;

// An estimate for each of the strata in `classes`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_estimate(const Rcpp::List& classes, const std::string& method,
                        const Rcpp::List& options) {
  const hh::Estimator& estimator = hh::lookup(method, hh::estimators());
  const hh::EstimatorOptions chosen = hh::read_estimator_options(options);
  std::vector<hh::Estimate> all;
  for (const hh::Frequencies& each : hh::read_frequencies(classes)) {
    all.push_back(estimator(each, chosen));
  }
  return hh::write_estimates(all);
}

// Hidden holdings by stratum; NaN where the fit does not determine them.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_hidden(const Rcpp::List& view) {
  const hh::Fitted fitted(view, Rows::none);
  const hh::HiddenSums sums =
      hh::sum_hidden(*fitted.model, hh::read_holdings(view["design"]),
                     fitted.solution, fitted.incomplete.size());
  const hh::HiddenTotals totals = hh::hidden_totals(sums, fitted.incomplete);
  const hh::Vector largest_row = sums.largest_row.cast<double>().array() + 1;
  return Rcpp::List::create(
      Rcpp::Named("hidden") = hh::to_r(totals.hidden),
      Rcpp::Named("sampling_variance") = hh::to_r(totals.sampling_variance),
      Rcpp::Named("gradient") = hh::to_r(totals.gradient),
      Rcpp::Named("largest") = hh::to_r(sums.largest),
      Rcpp::Named("largest_row") = hh::to_r(largest_row));
}

// The two profile limits of a fit's `hidden` holdings, whose standard `error`
// sets the first step.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_profile_hidden(const Rcpp::List& view,
                                       const double hidden, const double error,
                                       const double z) {
  const hh::Limits out = hh::profile_hidden(
      hh::Fitted(view, Rows::distinct).analysis(), hidden, error, z);
  return {out.lower, out.upper};
}

// The two profile limits of a `combination` of a fit's working parameters.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_profile_combination(
    const Rcpp::List& view, const Rcpp::NumericVector& combination,
    const double z) {
  const hh::Limits out =
      hh::profile_combination(hh::Fitted(view, Rows::distinct).analysis(),
                              hh::view_vector(combination), z);
  return {out.lower, out.upper};
}

// The limits of each stratum's hidden holdings, as two columns, at a factor of
// `spread` times its `factor`. Where `low` is missing, the pair is that which
// is equivalent to its `hidden` and `variance`.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_bounded(const Rcpp::List& cells, const double count,
                                const double spread, const double z) {
  const auto column = [&](const char* name) {
    return hh::view_vector(hh::optional(cells, name));
  };
  const hh::VectorView low = column("low");
  const hh::VectorView high = column("high");
  const hh::VectorView factor = column("factor");
  const hh::VectorView hidden = column("hidden");
  const hh::VectorView variance = column("variance");
  hh::Matrix out(low.size(), 2);
  for (hh::Index s = 0; s < low.size(); ++s) {
    const hh::Limits found = hh::bounded_limits(
        std::isnan(low[s]) && hidden.size() > 0
            ? hh::equivalent_pair(hidden[s], variance[s], factor[s])
            : hh::Pair{low[s], high[s], count},
        spread * factor[s], z);
    out.row(s) << found.lower, found.upper;
  }
  return hh::to_r(out);
}
