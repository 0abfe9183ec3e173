// Bindings: mixtures, and the estimators that smooth the rates.
#include "convert.h"
#include "mixture/gradient_function.h"
#include "mixture/smoothed_bootstrap.h"

namespace hh = hiddenherd;

namespace {

hh::MixturePlan read_mixture_plan(const Rcpp::List& spec) {
  return {
      hh::choose<hh::Choice>(spec["choice"], {{"fixed", hh::Choice::fixed},
                                              {"bic", hh::Choice::bic},
                                              {"npmle", hh::Choice::npmle}}),
      Rcpp::as<int>(spec["components"])};
}

}  // namespace

// An empty list if the likelihood could not be evaluated.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_mixture(const Rcpp::List& spec, const Rcpp::List& design,
                           const int max_iterations) {
  hh::CountTable table =
      hh::collapse_rows(hh::read_holdings(design), hh::RowOrder::given);
  hh::Solution solution = hh::fit_counts(*hh::make_model({}), table);
  hh::Mixing single{
      hh::Vector::Constant(1, table.design(0, 0) * solution.parameters[0]),
      hh::Vector::Ones(1), solution.parameters};
  single.parameters[0] = 0;
  hh::NewtonControl control = hh::newton_control(table);
  control.max_iterations = max_iterations;
  const hh::MixturePlan plan = read_mixture_plan(spec);
  hh::MixtureSearch search(table, table.weight, control,
                           Rcpp::checkUserInterrupt);
  const auto path = search.grow(search.climb(single), plan);
  const hh::MixtureFit& best = search.choose(path, plan);
  if (best.iterations == 0) return {};
  hh::Matrix tried(static_cast<hh::Index>(path.size()), 3);
  hh::Index row = 0;
  for (const hh::MixtureFit& each : path) {
    tried.row(row++) << static_cast<double>(each.mixing.size()),
        each.log_likelihood, search.bic(each);
  }
  const hh::Index size = best.mixing.parameters.size();
  solution = {solution.transforms,          best.mixing.parameters,
              hh::Matrix::Zero(size, size), hh::Matrix(size, 0),
              best.log_likelihood,          {best.converged, best.iterations}};
  const double peak = hh::GradientFunction(table, table.weight, best.mixing)
                          .peaks()
                          .front()
                          .log_height;
  Rcpp::List out = hh::write_solution(solution);
  out["mixing"] = Rcpp::List::create(
      Rcpp::Named("log_rate") = hh::to_r(best.mixing.log_rate),
      Rcpp::Named("weight") = hh::to_r(best.mixing.weight),
      Rcpp::Named("covariance") = hh::to_r(best.covariance),
      Rcpp::Named("flat") = hh::to_r(best.flat),
      Rcpp::Named("certificate") = std::exp(peak),
      Rcpp::Named("path") = hh::to_r(tried));
  return out;
}

// The mixture's log-likelihood and derivatives at any point of to_point().
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_evaluate_mixture(const Rcpp::List& fit,
                                const Rcpp::NumericVector& point) {
  const hh::Fitted fitted(fit, hh::Fitted::Rows::distinct);
  hh::MixtureLikelihood likelihood(fitted.table, fitted.table.weight);
  return hh::evaluate_for_r(likelihood, point);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_gradient_function(
    const Rcpp::List& fit, const Rcpp::NumericVector& log_rates) {
  const hh::Fitted fitted(fit, hh::Fitted::Rows::distinct);
  const hh::Mixing mixing = hh::read_mixing(fit["solution"]);
  const hh::GradientFunction gradient(fitted.table, fitted.table.weight,
                                      mixing);
  Rcpp::NumericVector out(log_rates.size());
  for (R_xlen_t i = 0; i < out.size(); ++i)
    out[i] = std::exp(gradient.at(log_rates[i]).value);
  return out;
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_bootstrap_smoother(
    const Rcpp::List& fit, const Rcpp::NumericVector& incomplete,
    const Rcpp::List& plan) {
  const hh::Fitted fitted(fit, hh::Fitted::Rows::sorted);
  const hh::Analysis analysis = fitted.analysis(incomplete);
  const Rcpp::List spec = fit["spec"];
  const auto smoother = Rcpp::as<std::string>(spec["smoother"]);
  hh::BootstrapPlan resampling = hh::read_bootstrap_plan(plan);
  hh::Resmooth resmooth = hh::gamma_refits(analysis);
  if (smoother == "robbins") {
    resmooth = hh::robbins_refits(analysis);
    // The observed frequencies are all the model that it has.
    if (resampling.resample == hh::Resample::parametric)
      resampling.resample = hh::Resample::population;
  } else if (Rcpp::as<std::string>(spec["model"]) == "mixture") {
    resmooth =
        hh::mixture_refits(analysis, hh::read_mixing(fit["solution"]),
                           read_mixture_plan(spec), smoother == "smoothed");
  }
  Rcpp::NumericMatrix out(Rcpp::as<int>(plan["tasks"]),
                          static_cast<int>(incomplete.size()));
  Eigen::Map<hh::Matrix> draws(out.begin(), out.nrow(), out.ncol());
  hh::bootstrap_smoother(analysis, resmooth, resampling, draws);
  return out;
}
