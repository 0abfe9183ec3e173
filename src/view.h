// A count model as R's core_view() gives it: names, numbers and nothing else.
#pragma once

#include "convert.h"
#include "mixture/smoothed_bootstrap.h"

namespace hiddenherd {

Model read_model(const Rcpp::List& view);
Penalty read_penalty(const Rcpp::List& view);
MixturePlan read_mixture_plan(const Rcpp::List& view);
Mixing read_mixing(const Rcpp::List& view);

// The least value that the count's predictor takes in any row.
double lowest_predictor(const CountTable& table, const Vector& parameters);

// What regressions and mixtures alike keep of their solution.
Rcpp::List write_solution(const Solution& solution);

struct Fitted {
  enum class Rows { none, all, distinct, sorted };

  // The table has the rows asked for, in working coordinates.
  Fitted(const Rcpp::List& view, Rows rows);

  [[nodiscard]] Analysis analysis() const {
    return {*model, table, solution, incomplete, penalty};
  }

  // The model whose chance of no case gives the hidden holdings.
  Model model;
  // How the bootstrap refits a smoother; empty for a regression.
  std::function<Resmooth(const Analysis&)> refits;
  Penalty penalty;
  Solution solution;
  CountTable table;
  Vector incomplete;
};

}  // namespace hiddenherd
