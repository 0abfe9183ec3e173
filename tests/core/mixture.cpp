#include "herd.h"
#include "mixture/gradient_function.h"
#include "mixture/smoothed_bootstrap.h"
#include "mixture/smoothers.h"

namespace hiddenherd {
namespace {

// The expected frequencies when 70% of those seen have rate 1 and 30% rate 5.
std::vector<Row> two_rates(const Index columns) {
  std::vector<Row> rows{{30, 0}};
  for (int x = 0; x < columns; ++x) {
    for (double y = 1; y <= 9; ++y) {
      const double p =
          0.7 * std::exp(kernel(0.3 * x, y, y == 9).value) +
          0.3 * std::exp(kernel(std::log(5) + 0.3 * x, y, y == 9).value);
      rows.push_back({y, std::round(20000 * p), 1.0 * x, y == 9, x});
    }
  }
  return rows;
}

TEST(mixtures_are_recovered_and_resampled) {
  for (const Index columns : {1, 2}) {
    CountTable table = make_table(two_rates(columns), columns);
    Solution solution = fit_counts(*find_model(), table);
    const Mixing single = single_component(table, solution.parameters);
    MixtureSearch search(table, table.weight, newton_control(table));
    const MixturePlan plan{Choice::bic, 3};
    const auto path = search.grow(search.climb(single), plan);
    const MixtureFit& best = search.choose(path, plan);
    const Mixing& mixing = best.mixing;
    CHECK(best.converged && mixing.size() == 2);
    CHECK_NEAR(mixing.weight.maxCoeff(), 0.7, 0.005);
    CHECK_NEAR(std::abs(mixing.log_rate[1] - mixing.log_rate[0]), std::log(5),
               0.01);
    CHECK_NEAR(GradientFunction(table, table.weight, mixing)
                   .peaks()
                   .front()
                   .log_height,
               0, 0.01);
    const MixturePlan free{Choice::npmle, 5};
    CHECK_NEAR(
        search.choose(search.grow(path.front(), free), free).log_likelihood,
        best.log_likelihood, 0.5);
    MixtureLikelihood likelihood(table, table.weight);
    Vector point = to_point(mixing);
    point[0] += 0.2;
    CHECK_NEAR(derivative_error(likelihood, point), 0, 1e-4);

    solution.parameters = mixing.parameters;
    for (const bool smoothed : {false, true}) {
      const auto model = mixture_model(mixing, smoothed);
      const Analysis analysis{*model, table, solution, Vector::Zero(columns)};
      const double hidden = total_hidden(analysis);
      if (columns == 1 && !smoothed) {
        CHECK_NEAR(hidden, 14000 / std::expm1(1) + 6000 / std::expm1(5), 30);
      }
      check_bootstraps(
          hidden, columns, [&](const BootstrapPlan& how, Matrix& out) {
            bootstrap_smoother(analysis,
                               mixture_refits(analysis, mixing, plan, smoothed),
                               how, out);
          });
    }
    CHECK(heeds_ctrl_c(
        [&] { MixtureSearch(table, table.weight, {}).climb(single); }));
  }
}

TEST(gamma_and_robbins_smoothers) {
  const ModelSpec spec{"truncated", "geometric"};
  CountTable table = make_table({{1, 600}, {2, 300}, {3, 100}});
  const Solution solution = fit_counts(*spec.model(), table);
  const auto gamma = gamma_smoother(spec.model());
  const Analysis by_gamma{*gamma, table, solution, values({0})};
  // The posterior mean rate is (y + 1) / 3.
  CHECK_NEAR(total_hidden(by_gamma),
             600 / std::expm1(2.0 / 3) + 300 / std::expm1(1) +
                 100 / std::expm1(4.0 / 3),
             1e-5);
  check_bootstraps(
      total_hidden(by_gamma), 1, [&](const BootstrapPlan& plan, Matrix& out) {
        bootstrap_smoother(by_gamma, gamma_refits(by_gamma, spec.model()), plan,
                           out);
      });
  const auto robbins = robbins_smoother(table, table.weight);
  const Analysis by_robbins{*robbins, table, solution, values({0})};
  CHECK_NEAR(total_hidden(by_robbins), 900 / std::expm1(1), 1e-8);
  check_bootstraps(
      total_hidden(by_robbins), 1, [&](BootstrapPlan plan, Matrix& out) {
        // It has no model to draw counts from.
        if (plan.resample == Resample::parametric)
          plan.resample = Resample::population;
        bootstrap_smoother(by_robbins, robbins_refits(by_robbins), plan, out);
      });
}

}  // namespace
}  // namespace hiddenherd
