#include "view.h"

#include "mixture/smoothers.h"
#include "observation/catalogue.h"

namespace hiddenherd {
namespace {

template <bool Smoothed>
void by_mixture(const Rcpp::List& view, Fitted& out) {
  const Mixing mixing = read_mixing(view);
  out.model = mixture_model(mixing, Smoothed);
  out.refits = [mixing, plan = read_mixture_plan(view)](const Analysis& of) {
    return mixture_refits(of, mixing, plan, Smoothed);
  };
}

void by_gamma(const Rcpp::List& /*view*/, Fitted& out) {
  out.refits = [model = out.model](const Analysis& of) {
    return gamma_refits(of, model);
  };
  out.model = gamma_smoother(out.model);
}

void by_robbins(const Rcpp::List& view, Fitted& out) {
  const CountTable table = collapse_rows(read_holdings(view["design"]));
  out.model = robbins_smoother(table, table.weight);
  out.refits = robbins_refits;
}

const Records<void (*)(const Rcpp::List&, Fitted&)> smoothers{
    {"none", [](const Rcpp::List& /*view*/, Fitted& /*out*/) {}},
    {"mixture", by_mixture<false>},
    {"smoothed_mixture", by_mixture<true>},
    {"gamma", by_gamma},
    {"robbins", by_robbins}};

}  // namespace

Model read_model(const Rcpp::List& view) {
  return find_model(view["observation"], view["family"]);
}

Penalty read_penalty(const Rcpp::List& view) {
  return lookup<Penalty>(view["penalty"],
                         {{"none", nullptr}, {"firth", add_firth}});
}

MixturePlan read_mixture_plan(const Rcpp::List& view) {
  const Rcpp::List search = view["search"];
  return {lookup<Choice>(search["choice"], {{"fixed", Choice::fixed},
                                            {"bic", Choice::bic},
                                            {"npmle", Choice::npmle}}),
          Rcpp::as<int>(search["components"])};
}

Mixing read_mixing(const Rcpp::List& view) {
  const Rcpp::List solution = view["solution"];
  const Rcpp::List mixing = solution["mixing"];
  return {view_vector(mixing["log_rate"]), view_vector(mixing["weight"]),
          view_vector(solution["parameters"])};
}

double lowest_predictor(const CountTable& table, const Vector& parameters) {
  double lowest = infinity;
  const auto look = [&](const Index start, const RowBlock& block) {
    const VectorView eta(block.predictor[0].data(), table.block_size(start));
    lowest = std::min(lowest, eta.minCoeff());
  };
  for_each_block(table, table.weight, parameters, look);
  return lowest;
}

Rcpp::List write_solution(const Solution& solution) {
  Rcpp::List transforms;
  for (const Matrix& each : solution.transforms)
    transforms.push_back(to_r(each));
  return Rcpp::List::create(
      Rcpp::Named("transforms") = transforms,
      Rcpp::Named("parameters") = to_r(solution.parameters),
      Rcpp::Named("loglik") = solution.log_likelihood,
      Rcpp::Named("converged") = solution.status.converged,
      Rcpp::Named("iterations") = solution.status.iterations);
}

Fitted::Fitted(const Rcpp::List& view, const Rows rows)
    : model(read_model(view)),
      penalty(read_penalty(view)),
      incomplete(view_vector(view["incomplete"])) {
  lookup(view["smoother"], smoothers)(view, *this);
  const Rcpp::List given = view["solution"];
  const Rcpp::List transforms = given["transforms"];
  for (SEXP each : transforms)
    solution.transforms.emplace_back(view_matrix(each));
  solution.parameters = view_vector(given["parameters"]);
  if (given.containsElementNamed("flat")) {
    solution.covariance = view_matrix(given["covariance"]);
    solution.flat = view_matrix(given["flat"]);
  }
  if (rows == Rows::none) return;
  const Holdings holdings = read_holdings(view["design"]);
  if (rows == Rows::all) {
    copy_rows(holdings, 0, holdings.count.size(), table);
  } else {
    table = collapse_rows(
        holdings, rows == Rows::sorted ? RowOrder::sorted : RowOrder::given);
  }
  transform_design(table, solution.transforms);
}

}  // namespace hiddenherd
