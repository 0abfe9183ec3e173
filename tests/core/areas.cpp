#include "resample/areas.h"

#include "herd.h"
#include "regression/effects.h"

namespace hiddenherd {
namespace {

// Twelve areas of 40 holdings with one or two cases, in three regions.
CountTable area_table(const std::array<double, 3>& twos) {
  std::vector<Row> rows;
  for (int s = 0; s < 12; ++s) {
    const double own = twos[static_cast<std::size_t>(s % 3)];
    rows.push_back({1, 40 - own, 0, false, s});
    rows.push_back({2, own, 0, false, s});
  }
  CountTable table = make_table(rows);
  table.effect.resize(table.rows, 1);
  for (Index i = 0; i < table.rows; ++i) table.effect(i, 0) = table.stratum[i];
  return table;
}

const PenaltyBlocks one_grouping{Integers(), Integers::Zero(12), 1};

TEST(like_areas_have_no_variance) {
  const Model model = find_model("chao", "poisson");
  const CountTable table = area_table({10, 10, 10});
  PenalisedModel fit(penalisable(*model, table, one_grouping.effect.size()),
                     one_grouping, values({0}));
  CHECK_NEAR(choose_smoothness(fit, false, 100).sigma[0], 0, 0);
  CHECK_NEAR(fit.parameters()[0], -std::log(3), 1e-6);
}

TEST(predictions_rank_areas_on_any_number_of_threads) {
  const Model model = find_model("chao", "poisson");
  const CountTable table = area_table({4, 12, 24});
  const Areas areas{table, Vector::Ones(12), Vector::Zero(12),
                    Vector::Constant(12, 40)};
  const auto predict = [&](const int threads) {
    PenalisedModel fit(penalisable(*model, table, one_grouping.effect.size()),
                       one_grouping, values({0}));
    const Vector sigma = choose_smoothness(fit, false, 100).sigma;
    return predict_areas(*model, fit, sigma, areas, values({1, 3}), 0.95, 200,
                         1, {threads, {}});
  };
  const Prediction found = predict(1);
  CHECK_NEAR((found.limits - predict(3).limits).norm(), 0, 0);
  CHECK_NEAR(found.worse[2], 0, 0.01);
  CHECK(found.worse[0] > 0.5);
}

}  // namespace
}  // namespace hiddenherd
