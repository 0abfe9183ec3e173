// Bindings: a survey's goodness of fit, and plans for the next one.
#include "convert_survey.h"
#include "survey/goodness.h"
#include "survey/plan.h"

namespace hh = hiddenherd;

namespace {

hh::Classing read_classing(const Rcpp::List& classing) {
  return {hh::view_vector(classing["order"]), classing["pooled"],
          classing["alone"]};
}

}  // namespace

// The TestClasses of each of the `tests`, and their goodness_statistics().
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_survey_classes(const Rcpp::List& survey,
                              const Rcpp::NumericVector& parameters,
                              const Rcpp::List& classing) {
  const auto found =
      hh::classify(hh::read_survey(survey), hh::view_vector(parameters),
                   read_classing(classing));
  Rcpp::List tests;
  for (const hh::TestClasses& each : found) {
    const auto column = [&](const hh::Index j) {
      return hh::to_r(hh::Vector(each.sums.col(j)));
    };
    tests.push_back(Rcpp::List::create(
        Rcpp::Named("tested") = column(hh::TestClasses::tested),
        Rcpp::Named("observed") = column(hh::TestClasses::observed),
        Rcpp::Named("fitted") = column(hh::TestClasses::fitted),
        Rcpp::Named("variance") = column(hh::TestClasses::variance),
        Rcpp::Named("repeats") = column(hh::TestClasses::repeats),
        Rcpp::Named("deviance") = hh::to_r(hh::Vector(each.distances.col(1))),
        Rcpp::Named("of_row") = hh::to_r(each.of_row),
        Rcpp::Named("units") = hh::to_r(each.units),
        Rcpp::Named("cautious_total") = each.cautious_total,
        Rcpp::Named("cautious_p") = each.cautious_p));
  }
  return Rcpp::List::create(
      Rcpp::Named("tests") = tests,
      Rcpp::Named("statistics") = hh::to_r(hh::goodness_statistics(found)));
}

// simulated_p_values(), from the two halves of a seed for each of the plan's
// tasks.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_survey_p_values(const Rcpp::List& survey,
                                        const Rcpp::NumericVector& parameters,
                                        const Rcpp::List& classing,
                                        const Rcpp::List& plan) {
  std::vector<std::uint64_t> seeds;
  for (SEXP halves : Rcpp::List(plan["seeds"]))
    seeds.push_back(hh::read_seed(halves));
  return hh::to_r(hh::simulated_p_values(
      hh::read_survey(survey), hh::view_vector(parameters),
      read_classing(classing), seeds, hh::read_schedule(plan)));
}

// A row with the Yield of each survey that has so many units `per_herd`. Each
// column of `aims` has the two logits of a change, or the four fields of an
// Aim.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_survey_plan(const Rcpp::List& plan,
                                    const Rcpp::NumericMatrix& aims,
                                    const Rcpp::NumericVector& per_herd,
                                    const Rcpp::List& tasks) {
  const hh::Plan planned{hh::read_population(plan["sample"]),
                         hh::view_matrix(plan["sensitivity"]),
                         hh::view_vector(plan["specificity"]),
                         plan["estimated"],
                         hh::read_population(plan["population"]),
                         plan["herd_sd"]};
  const hh::MatrixView each = hh::view_matrix(aims);
  const hh::VectorView sizes = hh::view_vector(per_herd);
  hh::Matrix out(sizes.size(), 3);
  hh::run_parallel(out.rows(), hh::read_schedule(tasks), [&]() -> hh::Worker {
    return [&](const hh::Index k) {
      const hh::Vector aim = each.col(k);
      const hh::Yield found =
          aim.size() == 2
              ? hh::planned_change(planned, aim, sizes[k])
              : hh::planned_precision(planned, {aim[0], aim[1], aim[2], aim[3]},
                                      sizes[k]);
      out.row(k) << found.information, found.positives, found.rough ? 1 : 0;
    };
  });
  return hh::to_r(out);
}
