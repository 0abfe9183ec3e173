#include "herd.h"
#include "numeric/random.h"
#include "popsize/full_likelihood.h"
#include "popsize/influence.h"
#include "popsize/profile.h"
#include "regression/identify.h"
#include "resample/simulation.h"

namespace hiddenherd {

CountTable make_table(const std::vector<Row>& rows, const Index columns,
                      const std::size_t parts) {
  const auto n = static_cast<Index>(rows.size());
  Matrix design(n, 2);
  Vector count(n), weight(n);
  Integers open(n), stratum(n);
  for (Index i = 0; i < n; ++i) {
    design(i, 0) = 1;
    design(i, 1) = rows[i].x;
    count[i] = rows[i].count;
    weight[i] = rows[i].weight;
    open[i] = rows[i].open;
    stratum[i] = rows[i].stratum;
  }
  Holdings holdings{{},         {},           view(count),
                    view(open), view(weight), view(stratum)};
  for (std::size_t k = 0; k < parts; ++k) {
    holdings.design.emplace_back(design.data(), n, k == 0 ? columns : 1);
    holdings.offset.emplace_back(nullptr, 0);
  }
  return collapse_rows(holdings, RowOrder::sorted);
}

void check_bootstraps(
    const double hidden, const Index strata,
    const std::function<void(const BootstrapPlan&, Matrix&)>& bootstrap) {
  for (const Resample resample :
       {Resample::conditional, Resample::population, Resample::parametric}) {
    Matrix one(6, strata), three(6, strata);
    bootstrap({resample, 7, {1, {}}}, one);
    bootstrap({resample, 7, {3, {}}}, three);
    CHECK(identical(one, three));
    int close = 0;
    for (Index i = 0; i < 6; ++i) {
      close += std::abs(std::log(one.row(i).sum() / hidden)) < 1;
    }
    CHECK_NEAR(close, 6, 2);
  }
}

double total_hidden(const Analysis& of) {
  HiddenSums sums(of.incomplete.size(), of.solution.parameters.size());
  sums.add(of.model, of.table, of.table.weight, of.solution.parameters, true);
  mark_unidentified(of.model, of.table, of.solution, sums);
  return hidden_totals(sums, of.incomplete).hidden.sum();
}

namespace {

struct Fit {
  Fit(const ModelSpec& spec, const std::vector<Row>& rows,
      const Index columns = 1)
      : model(spec.model()),
        penalty(spec.penalty),
        table(make_table(rows, columns, model->traits.predictors)),
        solution(fit_counts(*model, table, penalty)) {}

  Analysis analysis(const Vector& incomplete = values({0})) const {
    return {*model, table, solution, incomplete, penalty};
  }

  double predictor(const Index row) const {
    return table.predictors(row, solution.parameters)[0];
  }

  Model model;
  Penalty penalty;
  CountTable table;
  Solution solution;
};

std::vector<ModelSpec> every_model() {
  std::vector<ModelSpec> out{{"zelterman"},
                             {"chao"},
                             {"zelterman", "poisson", add_firth},
                             {"truncated", "poisson", add_firth}};
  for (const char* const family : {"poisson", "geometric", "negbin"}) {
    for (const char* const observation :
         {"truncated", "ones_excluded", "zero_inflated",
          "one_inflated_observed", "one_inflated_population"}) {
      out.push_back({observation, family});
    }
  }
  return out;
}

// Each model's own expected frequencies, so that the maximum is known.
std::vector<Row> expected_rows(const ModelSpec& spec) {
  const auto model = spec.model();
  std::vector<Row> rows{{3, 0, 5}};
  for (const double x : {0, 1}) {
    double total = 0;
    for (double y = model->traits.fitted.least; y <= 7; ++y) {
      const double p =
          std::exp(model
                       ->quantity(y == 7 ? Quantity::log_at_least
                                         : Quantity::log_probability,
                                  {0.3 + 0.4 * x, 0.5, -0.5}, y, y == 7)
                       .value);
      total += p;
      rows.push_back({y, std::round(20000 * p), x, y == 7});
    }
    CHECK_NEAR(total, 1, 1e-12);
  }
  return rows;
}

TEST(every_model_is_fitted_resampled_and_profiled) {
  for (const ModelSpec& spec : every_model()) {
    const Fit fit(spec, expected_rows(spec), 2);
    CHECK(fit.solution.status.converged);
    CHECK_NEAR(fit.predictor(0), 0.3, 0.02);
    CHECK_NEAR(fit.predictor(fit.table.rows - 1), 0.7, 0.02);
    Vector point = fit.solution.parameters;
    point[0] += 0.1;
    Likelihood likelihood(*fit.model, fit.table, fit.table.weight, fit.penalty);
    CHECK_NEAR(derivative_error(likelihood, point), 0, 1e-3);

    const Analysis analysis = fit.analysis(values({10}));
    const double hidden = total_hidden(analysis);
    check_bootstraps(hidden, 1, [&](const BootstrapPlan& plan, Matrix& out) {
      bootstrap_fit(analysis, plan, out);
    });
    const Deletions deleted = delete_each(analysis, {3, {}});
    CHECK(identical(deleted.hidden, delete_each(analysis, {}).hidden));
    CHECK_NEAR(deleted.hidden[0] / hidden, 1, 0.01);
    if (spec.penalty != nullptr) continue;

    // With this many holdings a profile is all but quadratic.
    Vector slope = Vector::Zero(point.size());
    slope[1] = 1;
    const Limits limits = profile_combination(analysis, slope, z95);
    CHECK_NEAR((limits.upper - limits.lower) /
                   std::sqrt(fit.solution.covariance(1, 1)),
               2 * z95, 0.05);
    if (fit.model->traits.local() || spec.observation == "ones_excluded")
      continue;
    const Limits size = profile_hidden(analysis, hidden, hidden / 30, z95);
    CHECK(0 < size.lower && size.lower < hidden && hidden < size.upper &&
          size.upper < 2 * hidden);
  }
}

TEST(an_unknown_name_is_an_error) {
  for (const ModelSpec& spec : std::initializer_list<ModelSpec>{
           {"censored"}, {"truncated", "gamma"}, {"zelterman", "negbin"}}) {
    try {
      spec.model();
      CHECK(false);
    } catch (const std::invalid_argument& error) {
      CHECK(std::strstr(error.what(), "unknown name") != nullptr);
    }
  }
}

TEST(binomial_tails_and_means_stop_at_the_number_tested) {
  const Model model = find_model("truncated", "binomial");
  // With even odds, three animals give 1, 2 and 3 cases as 3 : 3 : 1.
  CHECK_NEAR(model->natural(Quantity::log_at_least, {0, 3}, 3), 1.0 / 7, 1e-14);
  CHECK_NEAR(model->natural(Quantity::log_at_least, {0, 3}, 9), 0, 0);
  CHECK_NEAR(model->natural(Quantity::log_mean, {0, 3}, 0), 12.0 / 7, 1e-14);
  CHECK_NEAR(model->natural(Quantity::log_mean, {0, 1}, 0), 1, 1e-14);
  CHECK_NEAR(model->variance({0, 3}), 24.0 / 49, 1e-14);
}

TEST(sparse_effects_act_as_indicator_columns_would) {
  const Matrix ones = Matrix::Ones(4, 1);
  const Vector count = values({1, 1, 3, 1}), weight = values({1, 2, 3, 4});
  const Integers open = Integers::Zero(4),
                 place = values({0, 1, 1, 0}).cast<int>();
  const CountTable sparse = collapse_rows({{view(ones)},
                                           {{nullptr, 0}},
                                           view(count),
                                           view(open),
                                           view(weight),
                                           {nullptr, 0},
                                           {view(place)}});
  const CountTable dense = make_table({{1, 5, 0}, {1, 2, 1}, {3, 3, 1}}, 2);
  Evaluation a, b;
  Likelihood(*find_model(), sparse, sparse.weight)
      .evaluate(values({0.1, 0.2, 0.7}), a);
  Likelihood(*find_model(), dense, dense.weight)
      .evaluate(values({0.3, 0.5}), b);
  CHECK(sparse.rows == 3);
  CHECK_NEAR(a.value, b.value, 1e-12);
  CHECK_NEAR(sparse.predictors(2, values({0.1, 0.2, 0.7}))[0], 0.8, 1e-15);
}

TEST(hand_solved_fits) {
  // A truncated geometric with mean 1.5 has P(0) = 2 / 3.
  const std::vector<Row> rows{{1, 60}, {2, 30}, {3, 10}};
  CHECK_NEAR(total_hidden(Fit({"truncated", "geometric"}, rows).analysis()),
             200, 1e-6);
  CHECK_NEAR(total_hidden(Fit({"zelterman"}, rows).analysis()),
             100 / std::expm1(1), 1e-6);
  CHECK_NEAR(total_hidden(Fit({"chao"}, rows).analysis()), 60, 1e-6);
  const Fit poisson({}, rows);
  const double rate = std::exp(poisson.predictor(0));
  CHECK_NEAR(rate / -std::expm1(-rate), 1.5, 1e-9);
  double shares = 0;
  for (Index i = 0; i < 3; ++i) {
    shares += poisson.table.weight[i] *
              leverage(*poisson.model, poisson.table, poisson.solution, i);
  }
  CHECK_NEAR(shares, 1, 1e-6);
  CHECK_NEAR(delete_each(Fit({"chao"}, rows).analysis(), {}).hidden[0],
             59.0 * 59 / 60, 1e-3);
  CHECK(heeds_ctrl_c([&] { profile_hidden(poisson.analysis(), 70, 10, z95); }));
  CHECK(interrupted([&] {
    Matrix out(1000000, 1);
    bootstrap_fit(
        poisson.analysis(),
        {Resample::parametric, 1, {3, [](Index) { throw Interrupt{}; }}}, out);
  }));
}

TEST(separated_and_boundary_data) {
  // Holdings with x = 1 all have one case, so their rate falls without end.
  const std::vector<Row> rows{{1, 20}, {2, 10}, {3, 4}, {1, 9, 1, false, 1}};
  const Fit separated({}, rows, 2);
  CHECK(separated.solution.flat.cols() == 1);
  CHECK(separated.table.weight[1] == 9);
  CHECK(predictor_drift(separated.table, separated.solution.parameters,
                        separated.solution.flat, 1, 0) == Drift::falling);
  CHECK(
      Fit({"truncated", "poisson", add_firth}, rows, 2).solution.flat.cols() ==
      0);
  // Counts less spread than a Poisson's put the negative binomial on it.
  const std::vector<Row> narrow{{1, 10}, {2, 30}, {3, 10}};
  CHECK_NEAR(Fit({"truncated", "negbin"}, narrow).solution.log_likelihood,
             Fit({}, narrow).solution.log_likelihood, 1e-5);
  for (const ModelSpec& spec : every_model()) {
    const double least = spec.model()->traits.fitted.least;
    const Fit fit(spec, {{least, 8}, {least + 1, 1}, {least, 3, 1, false, 1}},
                  2);
    CHECK(fit.solution.log_likelihood <= 0);
    if (!fit.solution.status.converged) continue;
    const Analysis analysis = fit.analysis(values({0, 1}));
    Matrix one(3, 2), three(3, 2);
    bootstrap_fit(analysis, {Resample::conditional, 1, {}}, one);
    bootstrap_fit(analysis, {Resample::conditional, 1, {3, {}}}, three);
    CHECK(identical(one, three));
  }
}

TEST(seventy_thousand_distinct_rows) {
  Random random(3, 0);
  const auto model = find_model();
  std::vector<Row> rows;
  double hidden = 0;
  for (int i = 0; i < 70000; ++i) {
    const double x = i / 70000.0;
    rows.push_back({model->draw({x - 0.2, 0, 0}, random), 1, x, false, i % 2});
    hidden += 1 / std::expm1(std::exp(x - 0.2));
  }
  const Fit fit({}, rows, 2);
  CHECK(fit.table.rows == 70000 && fit.solution.status.converged);
  CHECK_NEAR(fit.predictor(0), -0.2, 0.04);
  CountTable table = make_table(rows, 2);
  table.threads = 3;
  const Solution threaded = fit_counts(*model, table);
  CHECK(identical(threaded.parameters, fit.solution.parameters));
  CHECK(identical(threaded.covariance, fit.solution.covariance));
  CHECK_NEAR(total_hidden(fit.analysis(values({0, 0}))) / hidden, 1, 0.04);
}

TEST(frequency_estimators_and_simulation) {
  const Frequencies classes = tabulate({{2, false, 300, 2},
                                        {1, false, 600, 1},
                                        {3, false, 120, 3},
                                        {4, false, 50, 4},
                                        {5, false, 20, 5}},
                                       not_a_number);
  CHECK_NEAR(lookup("chao", estimators())(classes, {}).hidden, 600, 1e-9);
  CHECK_NEAR(lookup("zelterman", estimators())(classes, {}).hidden,
             1090 / std::expm1(1), 1e-9);
  std::vector<Estimator> all;
  for (const auto& record : estimators()) {
    const Estimator each = all.emplace_back(record.second);
    check_bootstraps(each(classes, {}).hidden, 1,
                     [&](const BootstrapPlan& plan, Matrix& out) {
                       bootstrap_estimator(each, classes, {}, plan, out.col(0));
                     });
  }
  // Three holdings often give no ones, no twos or nothing at all.
  for (const double population : {3, 10000}) {
    const Scenario scenario{population, values({1, 1}), values({0.5, 0.5})};
    const Simulated out = simulate_scenario(scenario, all, {}, 40, 5, {3, {}});
    const auto hidden = [](const Simulated& of) {
      std::vector<double> found;
      for (const auto& method : of.estimates) {
        for (const Estimate& each : method) found.push_back(each.hidden);
      }
      return found;
    };
    CHECK(identical(hidden(out),
                    hidden(simulate_scenario(scenario, all, {}, 40, 5, {}))));
    CHECK_NEAR(out.observed.mean(), population * -std::expm1(-1),
               0.4 * std::sqrt(population));
  }
}

}  // namespace
}  // namespace hiddenherd
