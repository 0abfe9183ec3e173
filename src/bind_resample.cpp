// Bindings: the bootstrap, deletion diagnostics and simulation.
#include "popsize/influence.h"
#include "resample/population.h"
#include "resample/simulation.h"
#include "view.h"

namespace hh = hiddenherd;
using Rows = hh::Fitted::Rows;

// A fit's hidden holdings, in a row for each of the plan's replicates and a
// column for each stratum.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_bootstrap_fit(const Rcpp::List& view,
                                      const Rcpp::List& plan) {
  const hh::Fitted fitted(view, Rows::sorted);
  const hh::Analysis analysis = fitted.analysis();
  const hh::BootstrapPlan how = hh::read_bootstrap_plan(plan);
  Rcpp::NumericMatrix out(Rcpp::as<int>(plan["tasks"]),
                          static_cast<int>(fitted.incomplete.size()));
  Eigen::Map<hh::Matrix> draws(out.begin(), out.nrow(), out.ncol());
  if (fitted.refits) {
    hh::bootstrap_smoother(analysis, fitted.refits(analysis), how, draws);
  } else {
    hh::bootstrap_fit(analysis, how, draws);
  }
  return out;
}

// Replicates of a frequency estimator's hidden holdings, in one stratum.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_bootstrap_estimator(const Rcpp::List& classes,
                                            const std::string& method,
                                            const Rcpp::List& options,
                                            const Rcpp::List& plan) {
  Rcpp::NumericVector out(Rcpp::as<int>(plan["tasks"]));
  Eigen::Map<hh::Vector> draws(out.begin(), out.size());
  hh::bootstrap_estimator(hh::lookup(method, hh::estimators()),
                          hh::read_frequencies(classes).at(0),
                          hh::read_estimator_options(options),
                          hh::read_bootstrap_plan(plan), draws);
  return out;
}

// Each row's place among the distinct rows, from one; NA if it has no weight.
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector cpp_distinct_rows(const Rcpp::List& design) {
  hh::Integers place = hh::number_rows(hh::read_holdings(design));
  place = (place.array() < 0).select(NA_INTEGER, place.array() + 1);
  return {place.data(), place.data() + place.size()};
}

// The Deletions of a fit: what leaving out one holding of each row does to N.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_deletions(const Rcpp::List& view, const Rcpp::List& plan) {
  const hh::Fitted fitted(view, Rows::distinct);
  const hh::Deletions out =
      hh::delete_each(fitted.analysis(), hh::read_schedule(plan));
  return Rcpp::List::create(
      Rcpp::Named("hidden") = hh::to_r(out.hidden),
      Rcpp::Named("parameters") = hh::to_r(out.parameters));
}

// One sample from the fitted population. `rows` are the fit's, from one.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_draw_population(const Rcpp::List& view,
                               const Rcpp::NumericVector& seed) {
  const hh::Fitted fitted(view, Rows::sorted);
  const hh::Analysis analysis = fitted.analysis();
  hh::Random random(hh::read_seed(seed), 0);
  hh::Sample sample;
  const hh::CountTable& drawn =
      hh::Population(analysis, true).draw(random, sample);
  const auto head = [&](const auto& column) {
    return hh::to_r(
        hh::Vector(column.head(drawn.rows).template cast<double>()));
  };
  return Rcpp::List::create(
      Rcpp::Named("rows") = head(drawn.source.array() + 1),
      Rcpp::Named("count") = head(drawn.count),
      Rcpp::Named("open") = head(drawn.open),
      Rcpp::Named("weight") = head(sample.weight),
      Rcpp::Named("incomplete") = sample.incomplete[0],
      Rcpp::Named("hidden") = sample.hidden[0]);
}

// Each population's `observed` holdings, and each method's `estimates`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_simulate(const Rcpp::List& scenario, const Rcpp::List& plan) {
  std::vector<hh::Estimator> estimators;
  for (const auto& name :
       Rcpp::as<std::vector<std::string>>(scenario["engine"])) {
    estimators.push_back(hh::lookup(name, hh::estimators()));
  }
  const hh::Simulated out = hh::simulate_scenario(
      {scenario["population"], hh::view_vector(scenario["rates"]),
       hh::view_vector(scenario["shares"])},
      estimators, hh::read_estimator_options(scenario),
      Rcpp::as<int>(plan["tasks"]), hh::read_seed(plan["seed"]),
      hh::read_schedule(plan));
  Rcpp::List estimates;
  for (const auto& each : out.estimates)
    estimates.push_back(hh::write_estimates(each));
  return Rcpp::List::create(Rcpp::Named("observed") = hh::to_r(out.observed),
                            Rcpp::Named("estimates") = estimates);
}
