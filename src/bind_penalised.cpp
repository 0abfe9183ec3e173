// Bindings: smooth terms, random effects and areas.
#include "regression/effects.h"
#include "regression/starts.h"
#include "resample/areas.h"
#include "view.h"

namespace hh = hiddenherd;

namespace {

hh::PenaltyBlocks read_blocks(const Rcpp::List& blocks) {
  return {hh::view_integers(blocks["column"]),
          hh::view_integers(blocks["effect"]), Rcpp::as<int>(blocks["count"])};
}

hh::CountTable read_table(const Rcpp::List& design, const hh::RowOrder order) {
  hh::Holdings holdings = hh::read_holdings(design);
  const Rcpp::List effects = design["effect"];
  for (SEXP each : effects) {
    if (Rf_xlength(each) != holdings.count.size())
      Rcpp::stop("the effects differ in length");
    holdings.effect.push_back(hh::view_integers(each));
  }
  return hh::collapse_rows(holdings, order);
}

}  // namespace

// The solution with these penalised `blocks`, and their standard deviations; or
// an empty list if the likelihood could not be evaluated.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_penalised(const Rcpp::List& view, const Rcpp::List& blocks,
                             const bool restricted, const int max_iterations) {
  const hh::Model model = hh::read_model(view);
  const hh::PenaltyBlocks layout = read_blocks(blocks);
  hh::CountTable table = read_table(view["design"], hh::RowOrder::given);
  const auto transforms = hh::whiten_unpenalised(*model, table, layout);
  hh::Vector start = hh::starting_values(*model, table);
  start.head(table.part_size(0)).tail(layout.column.size()).setZero();
  hh::PenalisedModel fit(hh::penalisable(*model, table, layout.effect.size()),
                         layout, start);
  const hh::Smoothness found =
      hh::choose_smoothness(fit, restricted, max_iterations);
  if (!std::isfinite(found.marginal)) return {};
  Rcpp::List out = hh::write_solution({transforms,
                                       fit.parameters().head(start.size()),
                                       {},
                                       {},
                                       fit.log_likelihood(),
                                       found.status});
  out.push_back(hh::to_r(fit.covariance()), "covariance");
  out.push_back(hh::lowest_predictor(table, fit.parameters()), "lowest");
  out.push_back(hh::to_r(fit.flat()), "flat");
  out.push_back(
      hh::to_r(hh::Vector(fit.parameters().tail(layout.effect.size()))),
      "effects");
  out.push_back(hh::to_r(found.sigma), "sigma");
  out.push_back(found.marginal, "marginal");
  out.push_back(hh::to_r(fit.freedom()), "freedom");
  out.push_back(hh::to_r(fit.response()), "response");
  const hh::Sparse& precision = fit.precision();
  const hh::Index entries = precision.nonZeros();
  out.push_back(
      Rcpp::List::create(
          Rcpp::Named("i") = Rcpp::IntegerVector(
              precision.innerIndexPtr(), precision.innerIndexPtr() + entries),
          Rcpp::Named("p") = Rcpp::IntegerVector(
              precision.outerIndexPtr(),
              precision.outerIndexPtr() + precision.cols() + 1),
          Rcpp::Named("x") = Rcpp::NumericVector(
              precision.valuePtr(), precision.valuePtr() + entries)),
      "precision");
  return out;
}

// `areas` has the fields of an Areas, with a `design` for its table.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_predict_areas(const Rcpp::List& view, const Rcpp::List& blocks,
                             const Rcpp::List& areas, const Rcpp::List& plan) {
  const hh::Fitted fitted(view, hh::Fitted::Rows::none);
  const hh::PenaltyBlocks layout = read_blocks(blocks);
  const auto working = [&](const Rcpp::List& design) {
    hh::CountTable table = read_table(design, hh::RowOrder::sorted);
    hh::transform_design(table, fitted.solution.transforms);
    return table;
  };
  const hh::CountTable table = working(view["design"]);
  hh::PenalisedModel fit(
      hh::penalisable(*fitted.model, table, layout.effect.size()), layout,
      fitted.solution.parameters);
  const Rcpp::List solution = view["solution"];
  const hh::Prediction out = hh::predict_areas(
      *fitted.model, fit, hh::view_vector(solution["sigma"]),
      {working(areas["design"]), hh::view_vector(areas["real"]),
       hh::view_vector(areas["incomplete"]),
       hh::view_vector(areas["observed"])},
      hh::view_vector(plan["spreads"]), plan["level"],
      Rcpp::as<int>(plan["tasks"]), hh::read_seed(plan["seed"]),
      hh::read_schedule(plan));
  return Rcpp::List::create(Rcpp::Named("limits") = hh::to_r(out.limits),
                            Rcpp::Named("worse") = hh::to_r(out.worse));
}
