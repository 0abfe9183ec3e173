#include "convert.h"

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

Rcpp::IntegerVector to_r(const Integers& values) {
  return {values.data(), values.data() + values.size()};
}

std::uint64_t read_seed(const Rcpp::NumericVector& halves) {
  return static_cast<std::uint64_t>(halves[0]) << 32U |
         static_cast<std::uint64_t>(halves[1]);
}

Holdings read_holdings(const Rcpp::List& design) {
  Holdings out{{},
               {},
               view_vector(design["count"]),
               view_integers(design["open"]),
               view_vector(design["weight"]),
               view_integers(optional(design, "stratum"))};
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

std::vector<Frequencies> read_frequencies(const Rcpp::List& classes) {
  const VectorView count = view_vector(classes["count"]);
  const IntegersView open = view_integers(classes["open"]);
  const VectorView weight = view_vector(classes["weight"]);
  const IntegersView stratum = view_integers(classes["stratum"]);
  const VectorView total = view_vector(classes["total_cases"]);
  std::vector<Frequencies> out(static_cast<std::size_t>(total.size()));
  for (Index i = 0; i < count.size(); ++i) {
    out.at(static_cast<std::size_t>(stratum[i]))
        .push_back({count[i], open[i] != 0, weight[i], not_a_number});
  }
  Index s = 0;
  for (Frequencies& each : out) each = tabulate(std::move(each), total[s++]);
  return out;
}

Rcpp::List write_estimates(const std::vector<Estimate>& estimates) {
  const auto column = [&](auto out, const auto field) {
    R_xlen_t i = 0;
    for (const Estimate& each : estimates) out[i++] = each.*field;
    return out;
  };
  const auto numbers = [&](const auto field) {
    return column(Rcpp::NumericVector(estimates.size()), field);
  };
  return Rcpp::List::create(
      Rcpp::Named("problem") =
          column(Rcpp::CharacterVector(estimates.size()), &Estimate::problem),
      Rcpp::Named("hidden") = numbers(&Estimate::hidden),
      Rcpp::Named("variance") = numbers(&Estimate::variance),
      Rcpp::Named("wald_variance") = numbers(&Estimate::wald_variance),
      Rcpp::Named("log_rate_error") = numbers(&Estimate::log_rate_error));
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
  return {lookup<Resample>(plan["resample"],
                           {{"conditional", Resample::conditional},
                            {"population", Resample::population},
                            {"parametric", Resample::parametric}}),
          read_seed(plan["seed"]), read_schedule(plan),
          Rcpp::as<int>(plan["first"])};
}

Rcpp::List evaluate_for_r(Objective& objective,
                          const Rcpp::NumericVector& point) {
  Evaluation out;
  objective.evaluate(view_vector(point), out);
  return Rcpp::List::create(Rcpp::Named("value") = out.value,
                            Rcpp::Named("gradient") = to_r(out.gradient),
                            Rcpp::Named("hessian") = to_r(out.hessian));
}

}  // namespace hiddenherd
