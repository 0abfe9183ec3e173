// Bindings: fitting count models and mixtures.
#include "mixture/gradient_function.h"
#include "numeric/interrupt.h"
#include "numeric/pack.h"
#include "popsize/full_likelihood.h"
#include "view.h"

namespace hh = hiddenherd;
using Rows = hh::Fitted::Rows;

// R calls this on its own thread, as it loads the package.
// [[Rcpp::init]]
void watch_for_interrupts(DllInfo* dll) {
  static_cast<void>(dll);
  hh::set_interrupt_hook(Rcpp::checkUserInterrupt);
}

// The number of doubles in the widest pack that is in use.
// [[Rcpp::export(rng = false)]]
int cpp_lanes() { return static_cast<int>(hh::widest_pack); }

// The solution of the regression that a core_view() describes.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit(const Rcpp::List& view, const int max_iterations,
                   const int threads) {
  hh::Holdings holdings = hh::read_holdings(view["design"]);
  holdings.threads = threads;
  hh::CountTable table = hh::merge_if_repeated(holdings);
  const hh::Solution solution = hh::fit_counts(
      *hh::read_model(view), table, hh::read_penalty(view), max_iterations);
  Rcpp::List out = hh::write_solution(solution);
  out.push_back(hh::to_r(solution.covariance), "covariance");
  out.push_back(hh::to_r(solution.flat), "flat");
  out.push_back(hh::lowest_predictor(table, solution.parameters), "lowest");
  return out;
}

// The log-likelihood and its derivatives at any working parameters, or for a
// mixture any point of to_point(). Given a number `hidden`, the full
// likelihood.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_evaluate(const Rcpp::List& view,
                        const Rcpp::NumericVector& point,
                        const double hidden = -1) {
  const hh::Fitted of(view, Rows::distinct);
  if (hidden >= 0) {
    const auto full = hh::full_likelihood(of.analysis());
    full->set_hidden(hidden);
    return hh::evaluate_for_r(*full, point);
  }
  hh::MixtureLikelihood mixed(of.table, of.table.weight);
  hh::Likelihood plain(*of.model, of.table, of.table.weight, of.penalty);
  return of.refits ? hh::evaluate_for_r(mixed, point)
                   : hh::evaluate_for_r(plain, point);
}

// An empty list if the likelihood could not be evaluated.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_mixture(const Rcpp::List& view, const int max_iterations) {
  hh::CountTable table = hh::collapse_rows(hh::read_holdings(view["design"]));
  const hh::Solution single = hh::fit_counts(*hh::read_model(view), table);
  hh::NewtonControl control = hh::newton_control(table);
  control.max_iterations = max_iterations;
  const hh::MixturePlan plan = hh::read_mixture_plan(view);
  hh::MixtureSearch search(table, table.weight, control);
  const auto path = search.grow(
      search.climb(hh::single_component(table, single.parameters)), plan);
  const hh::MixtureFit& best = search.choose(path, plan);
  if (best.iterations == 0) return {};
  hh::Matrix tried(static_cast<hh::Index>(path.size()), 3);
  hh::Index row = 0;
  for (const hh::MixtureFit& each : path) {
    tried.row(row++) << static_cast<double>(each.mixing.size()),
        each.log_likelihood, search.bic(each);
  }
  const hh::GradientFunction gradient(table, table.weight, best.mixing);
  Rcpp::List out = hh::write_solution({single.transforms,
                                       best.mixing.parameters,
                                       {},
                                       {},
                                       best.log_likelihood,
                                       {best.converged, best.iterations}});
  out.push_back(Rcpp::List::create(
                    Rcpp::Named("log_rate") = hh::to_r(best.mixing.log_rate),
                    Rcpp::Named("weight") = hh::to_r(best.mixing.weight),
                    Rcpp::Named("covariance") = hh::to_r(best.covariance),
                    Rcpp::Named("flat") = hh::to_r(best.flat),
                    Rcpp::Named("certificate") =
                        std::exp(gradient.peaks().front().log_height),
                    Rcpp::Named("path") = hh::to_r(tried)),
                "mixing");
  return out;
}

// A fitted mixture's gradient function at each of these rates.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_gradient_function(
    const Rcpp::List& view, const Rcpp::NumericVector& log_rates) {
  const hh::Fitted fitted(view, Rows::distinct);
  const hh::Mixing mixing = hh::read_mixing(view);
  const hh::GradientFunction gradient(fitted.table, fitted.table.weight,
                                      mixing);
  return hh::to_r(hh::Vector(hh::view_vector(log_rates).unaryExpr(
      [&](const double a) { return std::exp(gradient.at(a).value); })));
}
