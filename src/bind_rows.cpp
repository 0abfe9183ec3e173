// Bindings: what a fit says about each row.
#include "numeric/contrast.h"
#include "popsize/influence.h"
#include "regression/identify.h"
#include "regression/residuals.h"
#include "view.h"

namespace hh = hiddenherd;
using Rows = hh::Fitted::Rows;

namespace {

struct Row {
  const hh::Fitted& of;
  hh::Index index;
  // The linear predictor that is asked about.
  std::size_t part;
  hh::Predictors eta = of.table.predictors(index, of.solution.parameters);
  double count = of.table.count[index];
  bool open = of.table.open[index];
};

using Term = hh::CountModel::Term;

template <hh::Quantity Which>
Term quantity(const Row& row) {
  return row.of.model->quantity(Which, row.eta, row.count, row.open);
}

hh::Drift drift(const Row& row) {
  return hh::predictor_drift(row.of.table, row.of.solution.parameters,
                             row.of.solution.flat, row.index, row.part);
}

// Only "predictor" and the quantities made by quantity() have derivatives.
const hh::Records<Term (*)(const Row&)> quantities{
    {"hidden", quantity<hh::Quantity::hidden>},
    {"log_probability", quantity<hh::Quantity::log_probability>},
    {"log_at_least", quantity<hh::Quantity::log_at_least>},
    {"log_rate", quantity<hh::Quantity::log_rate>},
    {"log_mean", quantity<hh::Quantity::log_mean>},
    {"logit_detection", quantity<hh::Quantity::logit_detection>},
    {"predictor",
     [](const Row& row) {
       return Term::variable(row.eta[row.part], row.part);
     }},
    {"hidden_slope",
     [](const Row& row) {
       return Term{quantity<hh::Quantity::hidden>(row).first[0]};
     }},
    {"drift",
     [](const Row& row) { return Term{static_cast<double>(drift(row))}; }},
    {"variance",
     [](const Row& row) { return Term{row.of.model->variance(row.eta)}; }},
    {"score",
     [](const Row& row) {
       return Term{quantity<hh::Quantity::log_likelihood>(row).first[row.part]};
     }},
    {"deviance",
     [](const Row& row) {
       return Term{
           hh::deviance_residual(*row.of.model, row.eta, row.count, row.open)};
     }},
    {"leverage", [](const Row& row) {
       return Term{hh::leverage(*row.of.model, row.of.table, row.of.solution,
                                row.index)};
     }}};

}  // namespace

// A quantity at each row's count, with its delta-method standard error if
// asked. `part` counts from zero.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_rows(const Rcpp::List& view, const std::string& name,
                    const bool with_error, const int part) {
  const hh::Fitted fitted(view, Rows::all);
  const hh::CountTable& table = fitted.table;
  const hh::Solution& solution = fitted.solution;
  const auto compute = hh::lookup(name, quantities);
  Rcpp::NumericVector value(table.rows);
  Rcpp::NumericVector error(table.rows, NA_REAL);
  // Each row's derivative of the quantity in each linear predictor.
  Rcpp::NumericMatrix slopes(with_error ? static_cast<int>(table.rows) : 0,
                             static_cast<int>(table.parts()));
  hh::Vector gradient;
  for (hh::Index i = 0; i < table.rows; ++i) {
    if (i % 256 == 255) Rcpp::checkUserInterrupt();
    const Row row{fitted, i, static_cast<std::size_t>(part)};
    const Term term = compute(row);
    value[i] = term.value;
    for (std::size_t k = 0; with_error && k < table.parts(); ++k)
      slopes(static_cast<std::size_t>(i), k) = term.first[k];
    if (with_error &&
        (name == "predictor"
             ? drift(row) == hh::Drift::none
             : hh::identified(*fitted.model, table, solution.parameters,
                              solution.flat, i))) {
      gradient.setZero(solution.parameters.size());
      table.add_gradient(i, term, 1, gradient);
      error[i] = std::sqrt(std::max(
          gradient.dot(solution.covariance.lazyProduct(gradient)), 0.0));
    }
  }
  return Rcpp::List::create(Rcpp::Named("value") = value,
                            Rcpp::Named("error") = error,
                            Rcpp::Named("slopes") = slopes);
}

// New counts for the given rows, numbered from one. A row below the counts
// that the model describes keeps its own.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_draw_counts(const Rcpp::List& view,
                                    const Rcpp::IntegerVector& rows,
                                    const Rcpp::NumericVector& seed) {
  const hh::Fitted fitted(view, Rows::all);
  hh::Random random(hh::read_seed(seed), 0);
  Rcpp::NumericVector out(rows.size());
  for (R_xlen_t i = 0; i < rows.size(); ++i) {
    const hh::Index row = rows[i] - 1;
    const double own = fitted.table.count[row];
    const auto eta = fitted.table.predictors(row, fitted.solution.parameters);
    out[i] = own < fitted.model->traits.fitted.least
                 ? own
                 : fitted.model->draw(eta, random);
  }
  return out;
}

// The holdings expected with each of the counts, or with at least that count.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_expected(const Rcpp::List& view,
                                 const Rcpp::NumericVector& counts,
                                 const bool at_least) {
  const hh::Fitted fitted(view, Rows::distinct);
  const auto which =
      at_least ? hh::Quantity::log_at_least : hh::Quantity::log_probability;
  Rcpp::NumericVector out(counts.size());
  for (hh::Index row = 0; row < fitted.table.rows; ++row) {
    if (row % 256 == 255) Rcpp::checkUserInterrupt();
    const auto eta = fitted.table.predictors(row, fitted.solution.parameters);
    for (R_xlen_t j = 0; j < counts.size(); ++j) {
      out[j] += fitted.table.weight[row] *
                fitted.model->natural(which, eta, counts[j]);
    }
  }
  return out;
}

// furthest_rise() for each row of `out` and `inward`. The correlation of two
// terms is the product of their entries in `ties` and of their entry in the row
// `set` of `correlations`, which lists the upper triangle by columns.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_furthest_rise(const Rcpp::NumericMatrix& out,
                                      const Rcpp::NumericMatrix& inward,
                                      const Rcpp::NumericMatrix& ties,
                                      const Rcpp::NumericMatrix& correlations,
                                      const Rcpp::IntegerVector& set) {
  const hh::MatrixView tie = hh::view_matrix(ties);
  const hh::MatrixView pairs = hh::view_matrix(correlations);
  hh::Matrix correlation = hh::Matrix::Identity(tie.cols(), tie.cols());
  Rcpp::NumericVector found(tie.rows());
  for (hh::Index row = 0; row < tie.rows(); ++row) {
    for (hh::Index j = 0, pair = 0; j < tie.cols(); ++j) {
      for (hh::Index i = 0; i < j; ++i) {
        correlation(i, j) = correlation(j, i) =
            pairs(set[row] - 1, pair++) * tie(row, i) * tie(row, j);
      }
    }
    found[row] =
        hh::furthest_rise(hh::view_matrix(out).row(row),
                          hh::view_matrix(inward).row(row), correlation);
  }
  return found;
}
