// Bindings: the prevalence survey.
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

hh::AgeMix read_population(const Rcpp::List& population) {
  return {read_ages(population["ages"]), hh::view_vector(population["share"])};
}

hh::Target read_target(const Rcpp::List& target) {
  hh::Target out{hh::view_matrix(target["combinations"]),
                 hh::view_vector(target["offsets"])};
  if (SEXP population = hh::optional(target, "population");
      population != R_NilValue)
    out.population.emplace(read_population(population));
  return out;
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
  for (const hh::Explanation& each : hh::SurveySearch(data).explain()) {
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

// The estimate of each of the target's estimands.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_survey_logits(const Rcpp::List& explanations,
                                      const Rcpp::List& target) {
  const hh::Explanations found = read_explanations(explanations);
  const hh::Target wanted = read_target(target);
  Rcpp::NumericVector out(wanted.size());
  for (hh::Index j = 0; j < wanted.size(); ++j)
    out[j] = hh::settled_logit(found, hh::Estimand(wanted, j));
  return out;
}

// A column for each estimand: its gradient in the parameters.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_survey_slopes(const Rcpp::NumericVector& parameters,
                                      const Rcpp::List& target) {
  const hh::Target wanted = read_target(target);
  const hh::Vector at = hh::view_vector(parameters);
  hh::Matrix out(at.size(), wanted.size());
  for (hh::Index j = 0; j < wanted.size(); ++j)
    out.col(j) = hh::Estimand(wanted, j).gradient(at);
  return hh::to_r(out);
}

// A column of limits for each estimand.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_survey_limits(const Rcpp::List& survey,
                                      const Rcpp::List& explanations,
                                      const Rcpp::List& target,
                                      const Rcpp::List& plan) {
  const hh::Survey data = read_survey(survey);
  hh::SurveySearch search(data);
  return hh::to_r(hh::profile_limits(
      search, read_explanations(explanations), read_target(target),
      {plan["z"], hh::view_matrix(plan["each_z"]),
       hh::view_matrix(plan["bounds"]), plan["plug_in"]}));
}

// The profile log-likelihood of the target's first estimand at these values.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_survey_profile(const Rcpp::List& survey,
                                       const Rcpp::List& explanations,
                                       const Rcpp::List& target,
                                       const Rcpp::NumericVector& values,
                                       const bool plug_in) {
  const hh::Survey data = read_survey(survey);
  const hh::Explanations found = read_explanations(explanations);
  const hh::Target wanted = read_target(target);
  const hh::Estimand estimand(wanted, 0);
  hh::SurveySearch search(data);
  hh::SurveyProfile profile(search, found, estimand, plug_in);
  hh::Vector out = hh::view_vector(values);
  for (hh::Index i = 0; i < out.size(); ++i) out[i] = profile.at(out[i]);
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

// The median herd's logit at birth that gives the population each of these
// logits of its mean prevalence.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_median_logits(const Rcpp::List& population,
                                      const Rcpp::NumericVector& means,
                                      const double sigma) {
  const hh::AgeMix animals = read_population(population);
  hh::Vector out = hh::view_vector(means);
  for (hh::Index i = 0; i < out.size(); ++i)
    out[i] = animals.median_logit(out[i], sigma);
  return hh::to_r(out);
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
Rcpp::NumericMatrix cpp_survey_bootstrap(const Rcpp::List& survey,
                                         const Rcpp::NumericVector& parameters,
                                         const Rcpp::List& target,
                                         const Rcpp::List& plan) {
  const hh::Target wanted = read_target(target);
  Rcpp::NumericMatrix out(Rcpp::as<int>(plan["tasks"]),
                          static_cast<int>(wanted.size()));
  Eigen::Map<hh::Matrix> draws(out.begin(), out.nrow(), out.ncol());
  hh::bootstrap_survey(read_survey(survey), hh::view_vector(parameters), wanted,
                       hh::read_bootstrap_plan(plan), draws);
  return out;
}
