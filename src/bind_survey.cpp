// Bindings: the prevalence survey.
#include <numeric>

#include "convert_survey.h"
#include "numeric/whiten.h"
#include "survey/resample.h"
#include "survey/survey_profile.h"

namespace hh = hiddenherd;

namespace {

hh::Target read_target(const Rcpp::List& target) {
  hh::Target out{hh::view_matrix(target["combinations"]),
                 hh::view_vector(target["offsets"])};
  if (hh::optional(target, "population") == R_NilValue) return out;
  out.population.emplace(hh::read_population(target["population"]));
  const hh::IntegersView spread = hh::view_integers(target["spread"]);
  if (spread.size() > 0) out.spread = {spread[0] - 1, 1};
  out.affected = hh::view_matrix(target["affected"]);
  out.above = target["above"];
  out.weights = hh::view_vector(target["weights"]);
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

// The matrix that makes the columns of `x` orthonormal under the rows' `share`.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_whiten(const Rcpp::NumericMatrix& x,
                               const Rcpp::NumericVector& share) {
  return hh::to_r(
      hh::whitening_transform(hh::view_matrix(x), hh::view_vector(share)));
}

// The places of each block's parameters, from one.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_survey_blocks(const Rcpp::List& survey) {
  const hh::Blocks blocks = hh::read_survey(survey).blocks();
  const auto places = [](const hh::Block& block) {
    Rcpp::IntegerVector out(block.size);
    std::iota(out.begin(), out.end(), static_cast<int>(block.start) + 1);
    return out;
  };
  return Rcpp::List::create(
      Rcpp::Named("infection") = places(blocks.infection),
      Rcpp::Named("errors") = places(blocks.errors),
      Rcpp::Named("sensitivities") = places(blocks.sensitivities),
      Rcpp::Named("spread") = places(blocks.spread),
      Rcpp::Named("affected") = places(blocks.affected));
}

// The logit beyond which a chance is on its boundary.
// [[Rcpp::export(rng = false)]]
double cpp_boundary_logit() { return hh::boundary_logit; }

// The herds' standard deviation at this value of its parameter.
// [[Rcpp::export(rng = false)]]
double cpp_herd_sigma(const double parameter) {
  return hh::herd_sigma(parameter).value;
}

// The inverse of cpp_herd_sigma().
// [[Rcpp::export(rng = false)]]
double cpp_spread_parameter(const double sigma) {
  return hh::spread_parameter(sigma);
}

// The survey's Explanations, the most likely first.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_survey_fit(const Rcpp::List& survey) {
  const hh::Survey data = hh::read_survey(survey);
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

// The log-likelihood at these parameters, with its gradient and Hessian.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_survey_evaluate(const Rcpp::List& survey,
                               const Rcpp::NumericVector& parameters) {
  const hh::Survey data = hh::read_survey(survey);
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
    out[j] = hh::settled_logit(found, wanted, j);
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
  const hh::Survey data = hh::read_survey(survey);
  hh::SurveySearch search(data);
  return hh::to_r(hh::profile_limits(
      search, read_explanations(explanations), read_target(target),
      {hh::view_matrix(plan["each_z"]), hh::view_matrix(plan["bounds"]),
       plan["plug_in"]}));
}

// The profile log-likelihood of the target's first estimand at these values.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_survey_profile(const Rcpp::List& survey,
                                       const Rcpp::List& explanations,
                                       const Rcpp::List& target,
                                       const Rcpp::NumericVector& values,
                                       const bool plug_in) {
  const hh::Survey data = hh::read_survey(survey);
  const hh::Explanations found = read_explanations(explanations);
  const hh::Target wanted = read_target(target);
  const hh::Estimand estimand(wanted, 0);
  hh::SurveySearch search(data);
  hh::SurveyProfile profile(search, found, estimand, plug_in);
  hh::Vector out = hh::view_vector(values);
  for (hh::Index i = 0; i < out.size(); ++i) out[i] = profile.at(out[i]);
  return hh::to_r(out);
}

// The chance of infection in units of these `kinds`, from zero, averaged over
// herds whose logits at birth have the matching means and `sigmas`. One sigma
// may serve them all.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_unit_prevalence(const Rcpp::List& ages,
                                        const Rcpp::IntegerVector& kinds,
                                        const Rcpp::NumericVector& logits,
                                        const Rcpp::NumericVector& sigmas) {
  const hh::Units units = hh::read_ages(ages);
  const hh::Vector whole = hh::Vector::Ones(1);
  Rcpp::NumericVector out(kinds.size(), NA_REAL);
  for (R_xlen_t i = 0; i < out.size(); ++i) {
    const double sigma = sigmas[i % sigmas.size()];
    if (logits[i] == -hh::infinity) {
      out[i] = 0;
    } else if (std::isfinite(logits[i]) && sigma > 0) {
      out[i] = hh::mean_prevalence(units, kinds[i], hh::view(whole), logits[i],
                                   sigma)
                   .infected.value;
    } else if (!std::isnan(logits[i])) {
      out[i] = units.prevalence(kinds[i], hh::odds_of(logits[i])).chance();
    }
  }
  return out;
}

// The chance of each row of `patterns`, which has -1 for a test that does not
// matter, in units that have these chances of being `infected` and these
// `kinds`. The result has a row for each unit and a column for each pattern.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_pattern_chances(const Rcpp::IntegerMatrix& patterns,
                                        const Rcpp::NumericVector& infected,
                                        const Rcpp::IntegerVector& kinds,
                                        const Rcpp::NumericMatrix& sensitivity,
                                        const Rcpp::NumericVector& errors) {
  const hh::MatrixView detects = hh::view_matrix(sensitivity);
  const hh::Vector errs = hh::view_vector(errors);
  hh::Matrix out(kinds.size(), patterns.nrow());
  for (int j = 0; j < out.cols(); ++j) {
    hh::Pattern pattern;
    for (R_xlen_t at = j; at < patterns.size(); at += patterns.nrow())
      pattern.push_back(patterns[at]);
    for (int i = 0; i < out.rows(); ++i)
      out(i, j) =
          hh::pattern_chance(pattern, infected[i], detects.row(kinds[i]), errs);
  }
  return hh::to_r(out);
}

// The median herd's logit at birth that gives the population each of these
// logits of its mean prevalence.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_median_logits(const Rcpp::List& population,
                                      const Rcpp::NumericVector& means,
                                      const double sigma) {
  const hh::AgeMix animals = hh::read_population(population);
  hh::Vector out = hh::view_vector(means);
  for (hh::Index i = 0; i < out.size(); ++i)
    out[i] = animals.median_logit(out[i], sigma);
  return hh::to_r(out);
}

// SurveyLikelihood::by_herd(). Without herds, each row counts as one.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_survey_herds(const Rcpp::List& survey,
                            const Rcpp::NumericVector& parameters) {
  const hh::Survey data = hh::read_survey(survey);
  const auto [scores, effects, if_free] =
      hh::SurveyLikelihood(data, true).by_herd(hh::view_vector(parameters));
  return Rcpp::List::create(Rcpp::Named("scores") = hh::to_r(scores),
                            Rcpp::Named("effects") = hh::to_r(effects),
                            Rcpp::Named("if_free") = hh::to_r(if_free));
}

// New positives at these parameters, for a survey whose weights are all one.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_survey_draw(const Rcpp::List& survey,
                                    const Rcpp::NumericVector& parameters,
                                    const Rcpp::NumericVector& seed) {
  hh::Random random(hh::read_seed(seed), 0);
  hh::SurveyRows rows;
  return hh::to_r(
      hh::Matrix(hh::draw_survey(hh::read_survey(survey),
                                 hh::view_vector(parameters), random, rows)
                     .positives));
}

// The target's logits in surveys that are drawn and refitted: a row for each.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_survey_bootstrap(const Rcpp::List& survey,
                                         const Rcpp::NumericVector& parameters,
                                         const Rcpp::List& target,
                                         const Rcpp::List& plan) {
  const hh::Target wanted = read_target(target);
  Rcpp::NumericMatrix out(Rcpp::as<int>(plan["tasks"]),
                          static_cast<int>(wanted.size()));
  Eigen::Map<hh::Matrix> draws(out.begin(), out.nrow(), out.ncol());
  hh::bootstrap_survey(hh::read_survey(survey), hh::view_vector(parameters),
                       wanted, hh::read_bootstrap_plan(plan), draws);
  return out;
}
