#include "herd.h"
#include "regression/fit.h"
#include "resample/population.h"

namespace hiddenherd {
namespace {

// Pearson's statistic for 20,000 draws or so, `together` at a time, as a normal
// deviate by the cube root of Wilson and Hilferty.
double misfit(const ModelSpec& spec, const double log_mean,
              const double open_from, const double together) {
  const auto model = spec.model();
  const CountTable table = make_table({{2, 1}}, 1, model->traits.predictors);
  Solution solution;
  solution.parameters = values({log_mean, 0.3, -1}).head(table.design.cols());
  const Analysis analysis{*model, table, solution, values({0})};
  const CountChances chances(analysis, open_from);
  Random random(4, 0);
  Frequencies drawn;
  double holdings = 0;
  for (; holdings < 20000; holdings += together) {
    if (together == 1) {
      drawn.push_back({chances.draw(0, random), false, 1, 0});
    } else {
      chances.draw(0, together, random, drawn);
    }
  }
  const Predictors eta = table.predictors(0, solution.parameters);
  double statistic = 0, cells = -1, expected = 0, found = 0;
  for (double y = model->traits.fitted.least; y <= open_from; ++y) {
    const double left =
        holdings * model->natural(Quantity::log_at_least, eta, y);
    const bool last = y == open_from || left < 40;
    expected +=
        last ? left
             : holdings * model->natural(Quantity::log_probability, eta, y);
    for (const CountClass& each : drawn) {
      if (each.count == y ||
          (last && each.count > y && each.count <= open_from)) {
        found += each.holdings;
      }
    }
    if (expected < 10 && !last) continue;
    statistic += (found - expected) * (found - expected) / expected;
    cells += 1;
    expected = found = 0;
    if (last) break;
  }
  const double variance = 2 / (9 * cells);
  return (std::cbrt(statistic / cells) - 1 + variance) / std::sqrt(variance);
}

TEST(tabled_draws_follow_the_model) {
  for (const ModelSpec& spec : std::initializer_list<ModelSpec>{
           {}, {"ones_excluded", "geometric"}, {"zero_inflated", "negbin"}}) {
    // Within the table, often past it, and too far out to be tabled.
    for (const double log_mean : {0.0, 0.9, 1.7, 2.6}) {
      for (const double together : {1, 20, 500}) {
        CHECK_NEAR(misfit(spec, log_mean, infinity, together), 0, 4.5);
        CHECK_NEAR(misfit(spec, log_mean, log_mean < 1 ? 4 : 11, together), 0,
                   4.5);
      }
    }
  }
}

TEST(a_tilt_gives_the_refit_that_a_new_table_does) {
  // The heavy rows are drawn by class, and the light ones a holding at a time.
  std::vector<Row> rows;
  for (int i = 0; i < 300; ++i)
    rows.push_back(
        {1.0 + i % 3 + i / 200, i % 10 == 0 ? 30.0 : 1.0, i / 300.0});
  const auto model = ModelSpec{}.model();
  CountTable table = make_table(rows, 2);
  const Solution solution = fit_counts(*model, table, nullptr, 100);
  const Analysis analysis{*model, table, solution, values({0})};
  const Population population(analysis, true);
  const RefitStart start(analysis);
  for (std::uint64_t task = 0; task < 20; ++task) {
    const auto refitted = [&](const Population::Counts counts) {
      Random random(7, task);
      Sample sample;
      Refit refit(start, 1e-8);
      const CountTable& drawn = population.draw(random, sample, counts);
      CHECK((sample.tilt.size() > 0) ==
            (counts == Population::Counts::may_tilt));
      CHECK(refit.fit(drawn, sample.weight, sample.tilt));
      return refit.hidden(drawn, sample.weight, sample.incomplete)[0];
    };
    CHECK_NEAR(refitted(Population::Counts::may_tilt) /
                   refitted(Population::Counts::tabled),
               1, 1e-9);
  }
}

}  // namespace
}  // namespace hiddenherd
