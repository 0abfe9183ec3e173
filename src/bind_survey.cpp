// Bindings: the prevalence survey.
#include <optional>

#include "convert.h"
#include "numeric/whiten.h"
#include "survey/resample.h"
#include "survey/survey_profile.h"

namespace hh = hiddenherd;

namespace {

hh::AgeClasses read_ages(const Rcpp::List& ages) {
  return {hh::view_integers(ages["start"]), hh::view_vector(ages["survival"]),
          hh::view_vector(ages["weight"])};
}

hh::Survey read_survey(const Rcpp::List& survey) {
  hh::Survey out{hh::view_matrix(survey["design"]),
                 hh::view_vector(survey["offset"]),
                 hh::view_vector(survey["share"]),
                 read_ages(survey["ages"]),
                 hh::view_matrix(survey["sensitivity"]),
                 hh::view_vector(survey["specificity"]),
                 hh::view_integers(survey["group"]),
                 hh::view_integers(survey["age"]),
                 hh::view_vector(survey["sampled"]),
                 hh::view_vector(survey["weight"]),
                 hh::view_matrix(survey["positives"])};
  if (survey.containsElementNamed("estimated"))
    out.estimated = hh::view_integers(survey["estimated"]);
  if (survey.containsElementNamed("validation"))
    out.validation = hh::view_matrix(survey["validation"]);
  if (survey.containsElementNamed("herd"))
    out.herd = hh::view_integers(survey["herd"]);
  return out;
}

hh::HerdMean read_mean(const Rcpp::List& population) {
  return {read_ages(population["ages"]), hh::view_vector(population["share"])};
}

hh::Explanations read_explanations(const Rcpp::List& explanations) {
  hh::Explanations out;
  for (SEXP item : explanations) {
    const Rcpp::List each(item);
    out.push_back({hh::view_vector(each["parameters"]), each["loglik"],
                   each["converged"], hh::view_matrix(each["covariance"]),
                   hh::view_matrix(each["flat"])});
  }
  return out;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_whiten(const Rcpp::NumericMatrix& x,
                               const Rcpp::NumericVector& share) {
  return hh::to_r(
      hh::whitening_transform(hh::view_matrix(x), hh::view_vector(share)));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_survey_fit(const Rcpp::List& survey) {
  const hh::Survey data = read_survey(survey);
  Rcpp::List out;
  for (const hh::Explanation& each :
       hh::SurveySearch(data, Rcpp::checkUserInterrupt).explain()) {
    out.push_back(Rcpp::List::create(
        Rcpp::Named("parameters") = hh::to_r(each.parameters),
        Rcpp::Named("loglik") = each.log_likelihood,
        Rcpp::Named("converged") = each.converged,
        Rcpp::Named("covariance") = hh::to_r(each.covariance),
        Rcpp::Named("flat") = hh::to_r(each.flat)));
  }
  return out;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_survey_evaluate(const Rcpp::List& survey,
                               const Rcpp::NumericVector& parameters) {
  const hh::Survey data = read_survey(survey);
  hh::SurveyLikelihood likelihood(data);
  return hh::evaluate_for_r(likelihood, parameters);
}

// Here and below, `combinations` has a column for each quantity.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_survey_logits(const Rcpp::List& explanations,
                                      const Rcpp::NumericMatrix& combinations,
                                      const Rcpp::NumericVector& offsets) {
  const hh::Explanations found = read_explanations(explanations);
  const hh::MatrixView each = hh::view_matrix(combinations);
  Rcpp::NumericVector out(each.cols());
  for (hh::Index j = 0; j < each.cols(); ++j)
    out[j] = hh::settled_logit(found, each.col(j), offsets[j]);
  return out;
}

// `points` has a column for each combination too. With z, it holds the bounds
// of the search, and the result the limits; with z missing, the result is the
// profile at the points. `mean` is empty, or the population and `offsets` of
// mean logits over herds.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_survey_profile(const Rcpp::List& survey,
                                       const Rcpp::List& explanations,
                                       const Rcpp::NumericMatrix& combinations,
                                       const Rcpp::NumericMatrix& points,
                                       const bool plug_in, const double z,
                                       const Rcpp::List& mean) {
  const hh::Survey data = read_survey(survey);
  const hh::Explanations found = read_explanations(explanations);
  hh::SurveySearch search(data, Rcpp::checkUserInterrupt);
  hh::Matrix out = hh::view_matrix(points);
  std::optional<hh::HerdMean> herds;
  if (mean.size() > 0) herds.emplace(read_mean(mean));
  for (hh::Index j = 0; j < out.cols(); ++j) {
    const hh::Vector combination = hh::view_matrix(combinations).col(j);
    hh::SurveyProfile profile(search, found, combination, plug_in,
                              herds ? &*herds : nullptr,
                              herds ? hh::view_vector(mean["offsets"])[j] : 0);
    if (std::isnan(z)) {
      for (hh::Index i = 0; i < out.rows(); ++i)
        out(i, j) = profile.at(out(i, j));
    } else {
      const hh::Limits limits = profile.limits(z, {out(0, j), out(1, j)});
      out.col(j) << limits.lower, limits.upper;
    }
  }
  return hh::to_r(out);
}

// The prevalence in each of `classes`, from zero, at the matching logit of b.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_class_prevalence(const Rcpp::List& ages,
                                         const Rcpp::IntegerVector& classes,
                                         const Rcpp::NumericVector& logits) {
  const hh::AgeClasses rules = read_ages(ages);
  Rcpp::NumericVector out(classes.size(), NA_REAL);
  for (R_xlen_t i = 0; i < out.size(); ++i) {
    if (std::isnan(logits[i])) continue;
    const double odds =
        rules.prevalence(classes[i], hh::odds_of(logits[i])).odds;
    out[i] = logits[i] == -hh::infinity ? 0 : odds / (1 + odds);
  }
  return out;
}

// The same, averaged over herds whose logits have the matching `sigmas`.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_herd_prevalence(const Rcpp::List& ages,
                                        const Rcpp::IntegerVector& classes,
                                        const Rcpp::NumericVector& logits,
                                        const Rcpp::NumericVector& sigmas) {
  const hh::AgeClasses rules = read_ages(ages);
  const hh::Vector whole = hh::Vector::Ones(1);
  Rcpp::NumericVector out = cpp_class_prevalence(ages, classes, logits);
  for (R_xlen_t i = 0; i < out.size(); ++i) {
    if (!std::isfinite(logits[i])) continue;
    out[i] = hh::mean_prevalence(rules, classes[i], hh::view(whole), logits[i],
                                 sigmas[i])
                 .infected.value;
  }
  return out;
}

// The logits at which herds of spread `to` match those of spread `from`.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_match_herds(const Rcpp::List& population,
                                    const Rcpp::NumericVector& logits,
                                    const Rcpp::NumericVector& from,
                                    const double to) {
  const hh::HerdMean mean = read_mean(population);
  Rcpp::NumericVector out = Rcpp::clone(logits);
  for (R_xlen_t i = 0; i < out.size(); ++i) {
    if (!std::isfinite(logits[i])) continue;
    out[i] = std::isnan(from[i]) ? NA_REAL : mean.match(logits[i], from[i], to);
  }
  return out;
}

// The mean and variance of each herd's standardised effect.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_herd_effects(const Rcpp::List& survey,
                                     const Rcpp::NumericVector& parameters) {
  const hh::Survey data = read_survey(survey);
  hh::SurveyLikelihood likelihood(data);
  hh::Evaluation at;
  likelihood.evaluate(hh::view_vector(parameters), at);
  hh::Matrix out(data.herd.maxCoeff() + 1, 2);
  hh::Index row = 0;
  for (const hh::Posterior& each : likelihood.posteriors())
    out.row(row++) << each.mean, each.variance;
  return hh::to_r(out);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_survey_draw(const Rcpp::List& survey,
                                    const Rcpp::NumericVector& parameters,
                                    const Rcpp::NumericVector& seed) {
  hh::Random random(hh::read_seed(seed), 0);
  return hh::to_r(hh::draw_positives(read_survey(survey),
                                     hh::view_vector(parameters), random));
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_survey_bootstrap(
    const Rcpp::List& survey, const Rcpp::NumericVector& parameters,
    const Rcpp::NumericMatrix& combinations, const Rcpp::NumericVector& offsets,
    const Rcpp::List& plan) {
  Rcpp::NumericMatrix out(Rcpp::as<int>(plan["tasks"]), combinations.ncol());
  Eigen::Map<hh::Matrix> draws(out.begin(), out.nrow(), out.ncol());
  hh::bootstrap_survey(read_survey(survey), hh::view_vector(parameters),
                       hh::view_matrix(combinations), hh::view_vector(offsets),
                       hh::read_bootstrap_plan(plan), draws);
  return out;
}
