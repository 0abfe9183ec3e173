// Bindings: infection by birth cohort. A `view` is from cohort_view().
#include "cohorts/fit.h"
#include "convert_survey.h"

namespace hh = hiddenherd;

namespace {

std::vector<hh::Region> read_regions(const Rcpp::List& rows) {
  const hh::IntegersView stream = hh::view_integers(rows["stream"]);
  const hh::VectorView year = hh::view_vector(rows["year"]);
  const hh::VectorView cohort = hh::view_vector(rows["cohort"]);
  const hh::VectorView from = hh::view_vector(rows["from"]);
  const hh::VectorView to = hh::view_vector(rows["to"]);
  std::vector<hh::Region> out;
  out.reserve(static_cast<std::size_t>(stream.size()));
  for (hh::Index i = 0; i < stream.size(); ++i)
    out.push_back({stream[i] - 1, year[i], cohort[i], from[i], to[i]});
  return out;
}

hh::StandingAges read_standing(const Rcpp::List& ages) {
  return {hh::view_vector(ages["from"]), hh::view_vector(ages["to"]),
          hh::view_vector(ages["share"])};
}

hh::Programme read_programme(const Rcpp::List& view) {
  const hh::Curve survival = hh::read_log_survival(view["incubation"]);
  const Rcpp::List tests = view["tests"];
  std::vector<hh::Stream> streams;
  for (SEXP test : tests) {
    hh::Stream& stream = streams.emplace_back();
    if (Rf_isNull(test) == TRUE) continue;
    stream.sensitivity = hh::read_sensitivity(test, survival);
    if (Rf_isFunction(test) == FALSE &&
        hh::read_detection(test).follows_onset())
      stream.follows = hh::read_detection(test);
  }
  std::optional<hh::Incubation::Kind> estimated;
  if (Rf_isNull(view["estimated"]) == FALSE)
    estimated = hh::incubation_kind(view["estimated"]);
  return {read_regions(view),
          streams,
          read_standing(view["population"]),
          survival,
          estimated,
          Rcpp::as<int>(view["first_cohort"]),
          hh::view_matrix(view["births"]),
          hh::view_matrix(view["effects"]),
          hh::view_vector(view["offset"])};
}

hh::Cases read_cases(const Rcpp::List& view) {
  return {hh::view_vector(view["cases"]), hh::view_vector(view["sampled"])};
}

}  // namespace

// For each row: its share of the population's `animals`, its `first` and `last`
// cohorts, and a row that it `overlaps`, or 0.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_cohort_layout(const Rcpp::List& rows,
                                      const Rcpp::List& population) {
  const std::vector<hh::Region> regions = read_regions(rows);
  const hh::StandingAges ages = read_standing(population);
  hh::Matrix out(static_cast<hh::Index>(regions.size()), 4);
  out.col(3) = hh::overlapping(regions, ages).cast<double>().array() + 1;
  hh::Index i = 0;
  for (const hh::Region& region : regions) {
    auto row = out.row(i++);
    row.head(3) << 0, hh::infinity, -hh::infinity;
    for (const hh::Piece& piece : hh::pieces_of(region, ages)) {
      row[0] += piece.animals();
      row[1] = std::min<double>(row[1], piece.cohort);
      row[2] = std::max<double>(row[2], piece.cohort);
    }
  }
  return hh::to_r(out);
}

// The rows' mean cases; or, given those `means`, each cohort's.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_cohort_means(const Rcpp::List& view,
                                     const Rcpp::NumericVector& parameters,
                                     SEXP means) {
  const hh::Programme programme = read_programme(view);
  const hh::Vector point = hh::view_vector(parameters);
  if (Rf_isNull(means) == TRUE)
    return hh::to_r(
        hh::CohortLikelihood(programme, read_cases(view)).means(point));
  return hh::to_r(
      hh::RowPredictors(programme).by_cohort(point, hh::view_vector(means)));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_cohort_fit(const Rcpp::List& view,
                          const Rcpp::NumericVector& start, const int smooth,
                          const double dispersion) {
  const hh::Programme programme = read_programme(view);
  hh::CohortLikelihood likelihood(programme, read_cases(view));
  const hh::CohortFit fit =
      hh::fit_cohorts(likelihood, {programme.births.cols(), smooth, dispersion},
                      hh::view_vector(start));
  using Rcpp::Named;
  return Rcpp::List::create(
      Named("parameters") = hh::to_r(fit.parameters),
      Named("covariance") = hh::to_r(fit.covariance),
      Named("flat") = hh::to_r(fit.flat),
      Named("precision") = hh::to_r(fit.precision),
      Named("dispersion") = fit.dispersion, Named("freedom") = fit.freedom,
      Named("left") = fit.left, Named("converged") = fit.converged,
      Named("means") = hh::to_r(likelihood.means(fit.parameters)),
      Named("loglik") = likelihood.full_value(fit.parameters));
}

// A column for each of the `measures`: its estimate, its two limits and its
// gradient. A measure is a combination of the parameters, or the view of a row.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_cohort_figures(const Rcpp::List& view,
                                       const Rcpp::List& solution,
                                       const Rcpp::List& measures,
                                       const Rcpp::NumericVector& z) {
  const hh::Programme programme = read_programme(view);
  hh::CohortLikelihood likelihood(programme, read_cases(view));
  const hh::CohortFit fit{hh::view_vector(solution["parameters"]),
                          hh::view_matrix(solution["covariance"]),
                          hh::view_matrix(solution["flat"]),
                          hh::view_vector(solution["precision"]),
                          Rcpp::as<double>(solution["dispersion"]),
                          0,
                          0,
                          true};
  hh::Matrix out(3 + fit.parameters.size(), measures.size());
  for (R_xlen_t k = 0; k < measures.size(); ++k) {
    const auto write = [&](const hh::Measure& measure) {
      const hh::Figure found =
          hh::cohort_figure(likelihood, fit, measure, z[0], z[1]);
      out.col(k) << found.estimate, found.limits.lower, found.limits.upper,
          measure.gradient(fit.parameters);
    };
    SEXP measure = measures[k];
    if (Rf_isReal(measure) == TRUE) {
      write(hh::Measure(hh::view_vector(measure)));
    } else {
      const hh::Programme one = read_programme(measure);
      hh::RowPredictors row(one);
      write(hh::RowMeasure(row, fit.parameters));
    }
  }
  return hh::to_r(out);
}

// For the tests, which check the derivatives.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_cohort_evaluate(const Rcpp::List& view,
                               const Rcpp::NumericVector& parameters,
                               const double dispersion) {
  const hh::Programme programme = read_programme(view);
  hh::CohortLikelihood likelihood(programme, read_cases(view));
  likelihood.set_dispersion(dispersion);
  return hh::evaluate_for_r(likelihood, parameters);
}
