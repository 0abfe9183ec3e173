// Bindings: what a fit says about each row.
#include <algorithm>
#include <cmath>

#include "convert.h"
#include "counts/identify.h"
#include "counts/influence.h"
#include "counts/residuals.h"
#include "numeric/random.h"

namespace hh = hiddenherd;

namespace {

template <class Compute>
Rcpp::NumericVector each_row(const hh::Fitted& fitted, const Compute& compute) {
  Rcpp::NumericVector out(fitted.table.rows);
  for (hh::Index row = 0; row < fitted.table.rows; ++row) {
    if (row % 256 == 255) Rcpp::checkUserInterrupt();
    out[row] =
        compute(row, fitted.table.predictors(row, fitted.solution.parameters));
  }
  return out;
}

hh::Quantity read_quantity(const std::string& name) {
  return hh::choose<hh::Quantity>(
      name, {{"log_likelihood", hh::Quantity::log_likelihood},
             {"hidden", hh::Quantity::hidden},
             {"log_probability", hh::Quantity::log_probability},
             {"log_at_least", hh::Quantity::log_at_least},
             {"log_rate", hh::Quantity::log_rate},
             {"log_mean", hh::Quantity::log_mean},
             {"logit_detection", hh::Quantity::logit_detection}});
}

}  // namespace

// A quantity at each row's count, with its delta-method standard error if
// asked. "predictor" means the linear predictor numbered `part`, from zero.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_rows(const Rcpp::List& fit, const std::string& quantity,
                    const bool with_error, const int part) {
  const hh::Fitted fitted(fit, hh::Fitted::Rows::all);
  const hh::CountTable& table = fitted.table;
  const hh::Solution& solution = fitted.solution;
  const bool linear = quantity == "predictor";
  const auto which = linear ? hh::Quantity{} : read_quantity(quantity);
  const auto k = static_cast<std::size_t>(part);
  Rcpp::NumericVector error(table.rows, NA_REAL);
  hh::Vector gradient;
  const Rcpp::NumericVector value =
      each_row(fitted, [&](const hh::Index row, const hh::Predictors& eta) {
        const auto term =
            linear ? hh::CountModel::Term::variable(eta[k], k)
                   : fitted.model->quantity(which, eta, table.count[row],
                                            table.open[row]);
        if (!with_error) return term.value;
        const bool known =
            linear
                ? hh::predictor_drift(table, solution.parameters, solution.flat,
                                      row, k) == hh::Drift::none
                : hh::identified(*fitted.model, table, solution.parameters,
                                 solution.flat, row);
        if (known) {
          gradient.setZero(solution.parameters.size());
          table.add_gradient(row, term, 1, gradient);
          error[row] = std::sqrt(std::max(
              gradient.dot(solution.covariance.lazyProduct(gradient)), 0.0));
        }
        return term.value;
      });
  return Rcpp::List::create(Rcpp::Named("value") = value,
                            Rcpp::Named("error") = error);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_row_variance(const Rcpp::List& fit) {
  const hh::Fitted fitted(fit, hh::Fitted::Rows::all);
  return each_row(fitted, [&](hh::Index /*row*/, const hh::Predictors& eta) {
    return fitted.model->variance(eta);
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_deviance_residuals(const Rcpp::List& fit) {
  const hh::Fitted fitted(fit, hh::Fitted::Rows::all);
  return each_row(fitted, [&](const hh::Index row, const hh::Predictors& eta) {
    return hh::deviance_residual(*fitted.model, eta, fitted.table.count[row],
                                 fitted.table.open[row]);
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_leverage(const Rcpp::List& fit) {
  const hh::Fitted fitted(fit, hh::Fitted::Rows::all);
  return each_row(
      fitted, [&](const hh::Index row, const hh::Predictors& /*eta*/) {
        return hh::leverage(*fitted.model, fitted.table, fitted.solution, row);
      });
}

// Each row's slope of its log-likelihood in each predictor.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_scores(const Rcpp::List& fit) {
  const hh::Fitted fitted(fit, hh::Fitted::Rows::all);
  const hh::CountTable& table = fitted.table;
  hh::Matrix out(table.rows, static_cast<hh::Index>(table.parts()));
  each_row(fitted, [&](const hh::Index row, const hh::Predictors& eta) {
    const auto term = fitted.model->quantity(hh::Quantity::log_likelihood, eta,
                                             table.count[row], table.open[row]);
    out.row(row) = hh::VectorView(term.first.data(), out.cols());
    return 0.0;
  });
  return hh::to_r(out);
}

// New counts for the given rows, numbered from one. A row below the counts
// that the model describes keeps its own.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_draw_counts(const Rcpp::List& fit,
                                    const Rcpp::IntegerVector& rows,
                                    const Rcpp::NumericVector& seed) {
  const hh::Fitted fitted(fit, hh::Fitted::Rows::all);
  hh::Random random(hh::read_seed(seed), 0);
  Rcpp::NumericVector out(rows.size());
  for (R_xlen_t i = 0; i < rows.size(); ++i) {
    const hh::Index row = rows[i] - 1;
    const double own = fitted.table.count[row];
    const auto eta = fitted.table.predictors(row, fitted.solution.parameters);
    out[i] =
        own < fitted.model->lowest() ? own : fitted.model->draw(eta, random);
  }
  return out;
}

// The holdings expected with each of the counts, or with at least that count.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_expected(const Rcpp::List& fit,
                                 const Rcpp::NumericVector& counts,
                                 const bool at_least) {
  const hh::Fitted fitted(fit, hh::Fitted::Rows::distinct);
  const auto which =
      at_least ? hh::Quantity::log_at_least : hh::Quantity::log_probability;
  Rcpp::NumericVector out(counts.size());
  each_row(fitted, [&](const hh::Index row, const hh::Predictors& eta) {
    for (R_xlen_t j = 0; j < counts.size(); ++j) {
      out[j] += fitted.table.weight[row] *
                fitted.model->natural(which, eta, counts[j]);
    }
    return 0.0;
  });
  return out;
}
