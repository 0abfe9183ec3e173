#include "convert.h"

#include "counts/blocks.h"
#include "mixture/smoothers.h"

namespace hiddenherd {

VectorView view_vector(SEXP values) {
  if (Rf_isNull(values) == TRUE) return {nullptr, 0};
  if (TYPEOF(values) != REALSXP) Rcpp::stop("expected doubles");
  return {REAL(values), Rf_xlength(values)};
}

MatrixView view_matrix(SEXP values) {
  return {view_vector(values).data(), Rf_nrows(values), Rf_ncols(values)};
}

IntegersView view_integers(SEXP values) {
  if (Rf_isNull(values) == TRUE) return {nullptr, 0};
  if (TYPEOF(values) == LGLSXP) return {LOGICAL(values), Rf_xlength(values)};
  if (TYPEOF(values) != INTSXP) Rcpp::stop("expected integers");
  return {INTEGER(values), Rf_xlength(values)};
}

Rcpp::NumericVector to_r(const Vector& values) {
  return {values.data(), values.data() + values.size()};
}

Rcpp::NumericMatrix to_r(const Matrix& values) {
  return {static_cast<int>(values.rows()), static_cast<int>(values.cols()),
          values.data()};
}

std::uint64_t read_seed(const Rcpp::NumericVector& halves) {
  return static_cast<std::uint64_t>(halves[0]) << 32U |
         static_cast<std::uint64_t>(halves[1]);
}

std::unique_ptr<const CountModel> read_model(const Rcpp::List& spec) {
  ModelSpec out;
  out.observation = choose<Observation>(
      spec["model"],
      {{"truncated", Observation::truncated},
       {"mixture", Observation::truncated},
       {"ones_excluded", Observation::ones_excluded},
       {"zero_inflated", Observation::zero_inflated},
       {"one_inflated_observed", Observation::one_inflated_observed},
       {"one_inflated_population", Observation::one_inflated_population},
       {"zelterman", Observation::zelterman},
       {"chao", Observation::chao}});
  out.family = choose<Family>(spec["family"], {{"poisson", Family::poisson},
                                               {"geometric", Family::geometric},
                                               {"negbin", Family::negbin}});
  out.firth = Rcpp::as<std::string>(spec["penalty"]) == "firth";
  return make_model(out);
}

Holdings read_holdings(const Rcpp::List& design) {
  const bool stratified = design.containsElementNamed("stratum");
  Holdings out{
      {},
      {},
      view_vector(design["count"]),
      view_integers(design["open"]),
      view_vector(design["weight"]),
      view_integers(stratified ? SEXP(design["stratum"]) : R_NilValue)};
  const Rcpp::List x = design["x"];
  const Rcpp::List offset = design["offset"];
  const Index rows = out.count.size();
  bool aligned = out.open.size() == rows && out.weight.size() == rows &&
                 (out.stratum.size() == 0 || out.stratum.size() == rows);
  for (R_xlen_t k = 0; k < x.size(); ++k) {
    out.design.push_back(view_matrix(x[k]));
    out.offset.push_back(view_vector(offset[k]));
    const Index offsets = out.offset.back().size();
    aligned = aligned && out.design.back().rows() == rows &&
              (offsets == 0 || offsets == rows);
  }
  if (!aligned) Rcpp::stop("the design's columns differ in length");
  return out;
}

Solution read_solution(const Rcpp::List& solution) {
  Solution out;
  const Rcpp::List transforms = solution["transforms"];
  for (SEXP each : transforms) out.transforms.emplace_back(view_matrix(each));
  out.parameters = view_vector(solution["parameters"]);
  out.covariance = view_matrix(solution["covariance"]);
  out.flat = view_matrix(solution["flat"]);
  out.log_likelihood = solution["loglik"];
  out.status = {solution["converged"], solution["iterations"]};
  return out;
}

Mixing read_mixing(const Rcpp::List& solution) {
  const Rcpp::List mixing = solution["mixing"];
  return {view_vector(mixing["log_rate"]), view_vector(mixing["weight"]),
          view_vector(solution["parameters"])};
}

Rcpp::List write_solution(const Solution& solution) {
  Rcpp::List transforms;
  for (const Matrix& each : solution.transforms)
    transforms.push_back(to_r(each));
  return Rcpp::List::create(
      Rcpp::Named("transforms") = transforms,
      Rcpp::Named("parameters") = to_r(solution.parameters),
      Rcpp::Named("covariance") = to_r(solution.covariance),
      Rcpp::Named("flat") = to_r(solution.flat),
      Rcpp::Named("loglik") = solution.log_likelihood,
      Rcpp::Named("converged") = solution.status.converged,
      Rcpp::Named("iterations") = solution.status.iterations);
}

Estimator read_estimator(const std::string& name) {
  return choose<Estimator>(name, {{"zelterman", Estimator::zelterman},
                                  {"zelterman_r", Estimator::zelterman_r},
                                  {"chao", Estimator::chao},
                                  {"chao_bc", Estimator::chao_bc},
                                  {"poisson", Estimator::poisson},
                                  {"moore", Estimator::moore},
                                  {"turing", Estimator::turing},
                                  {"coverage", Estimator::coverage},
                                  {"ace", Estimator::ace},
                                  {"ace1", Estimator::ace1},
                                  {"jackknife1", Estimator::jackknife1},
                                  {"jackknife2", Estimator::jackknife2},
                                  {"ichao", Estimator::ichao},
                                  {"ratio", Estimator::ratio}});
}

Frequencies read_frequencies(const Rcpp::List& classes) {
  const VectorView count = view_vector(classes["count"]);
  const IntegersView open = view_integers(classes["open"]);
  const VectorView weight = view_vector(classes["weight"]);
  Frequencies out;
  for (Index i = 0; i < count.size(); ++i) {
    out.push_back({count[i], open[i] != 0, weight[i], not_a_number});
  }
  return tabulate(std::move(out), classes["total_cases"]);
}

EstimatorOptions read_estimator_options(const Rcpp::List& options) {
  return {options["pair"], options["cutoff"]};
}

Schedule read_schedule(const Rcpp::List& plan) {
  const Rcpp::Function progress = plan["progress"];
  return {plan["threads"], [progress](const std::ptrdiff_t done) {
            Rcpp::checkUserInterrupt();
            progress(static_cast<double>(done));
          }};
}

BootstrapPlan read_bootstrap_plan(const Rcpp::List& plan) {
  return {choose<Resample>(plan["resample"],
                           {{"conditional", Resample::conditional},
                            {"population", Resample::population},
                            {"parametric", Resample::parametric}}),
          read_seed(plan["seed"]), read_schedule(plan)};
}

Rcpp::List evaluate_for_r(Objective& objective,
                          const Rcpp::NumericVector& point) {
  Evaluation out;
  objective.evaluate(view_vector(point), out);
  return Rcpp::List::create(Rcpp::Named("value") = out.value,
                            Rcpp::Named("gradient") = to_r(out.gradient),
                            Rcpp::Named("hessian") = to_r(out.hessian));
}

std::unique_ptr<const CountModel> read_fitted_model(const Rcpp::List& fit) {
  const Rcpp::List spec = fit["spec"];
  auto model = read_model(spec);
  if (!spec.containsElementNamed("smoother")) return model;
  const auto smoother = Rcpp::as<std::string>(spec["smoother"]);
  if (smoother == "robbins") {
    const CountTable table = collapse_rows(read_holdings(fit["design"]));
    return robbins_smoother(table, table.weight);
  }
  if (Rcpp::as<std::string>(spec["model"]) == "mixture") {
    return mixture_model(read_mixing(fit["solution"]), smoother == "smoothed");
  }
  return gamma_smoother(model->spec());
}

Fitted::Fitted(const Rcpp::List& fit, const Rows rows)
    : model(read_fitted_model(fit)), solution(read_solution(fit["solution"])) {
  const Holdings holdings = read_holdings(fit["design"]);
  if (rows == Rows::all) {
    copy_rows(holdings, 0, holdings.count.size(), table);
  } else {
    table = collapse_rows(
        holdings, rows == Rows::sorted ? RowOrder::sorted : RowOrder::given);
  }
  transform_design(table, solution.transforms);
}

}  // namespace hiddenherd
