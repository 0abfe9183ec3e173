#include "check.h"
#include "cohorts/fit.h"
#include "survey/shape_free.h"

namespace hiddenherd {
namespace {

TEST(cohorts_recover_the_trend_of_their_expected_cases) {
  const Vector from = Vector::Zero(1);
  const Vector to = Vector::Constant(1, 8);
  const Vector share = Vector::Ones(1);
  std::vector<Region> rows;
  for (int year = 8; year < 14; ++year)
    for (int age = 0; age < 8; age += 2)
      rows.push_back({0, 1.0 * year, not_a_number, 1.0 * age, age + 2.0});
  Matrix births = Matrix::Ones(14, 3);
  births.col(1) = Vector::LinSpaced(14, -1, 1);
  births.col(2) = births.col(1).cwiseAbs2();
  const Matrix effects(24, 0);
  const Vector offset = Vector::Constant(24, 14);
  const Curve well = [](const Vector& ages) -> Vector { return -0.3 * ages; };
  const Programme programme{rows,
                            {Stream{}},
                            {view(from), view(to), view(share)},
                            well,
                            Incubation::Kind::lognormal,
                            0,
                            view(births),
                            view(effects),
                            view(offset)};
  Vector truth(5);
  truth << -7, -1, 0, 1.1, -1;
  Vector cases = Vector::Zero(24);
  CohortLikelihood likelihood(programme, {view(cases), view(cases)});
  const Vector means = likelihood.means(truth);
  cases = means;
  for (const Index smooth : {0, 1}) {
    const Vector start = truth.array() + 0.1;
    const CohortFit fit =
        fit_cohorts(likelihood, {3, smooth, not_a_number}, start);
    CHECK(fit.converged && fit.dispersion == 0);
    const Figure slope =
        cohort_figure(likelihood, fit, Measure(Vector::Unit(5, 1)), 1.96, 2.45);
    CHECK_NEAR(slope.estimate, -1, 1e-3);
    CHECK(slope.limits.lower < -1 && slope.limits.upper > -1);
  }
}

TEST(herds_with_no_positive_have_the_exact_limit) {
  const std::vector<TestedHerd> herds(30, {20, 20, 0});
  const ShapeFreeShares shares({size_classes(herds, {1, 1}, 0)});
  const auto found = shares.mean(Vector::Ones(1), 1.92, -std::log(0.05));
  CHECK(found[0] == 0 && found[1] == 0);
  CHECK_NEAR(found[2], 1 - std::pow(0.05, 1.0 / 30), 1e-4);
}

TEST(herds_of_many_sizes_have_limits_about_their_share) {
  std::vector<TestedHerd> herds;
  for (int h = 0; h < 200; ++h)
    herds.push_back(
        {h % 7 == 0 ? infinity : 20.0 + h % 30, 20, h % 4 == 0 ? 10.0 : 0.0});
  const ShapeFreeShares shares({size_classes(herds, {0.9, 0.99}, 0.1)});
  const auto found = shares.mean(Vector::Ones(1), 1.92, 3);
  CHECK(found[1] < 0.25 && found[2] > 0.25 && found[2] < 0.4);
}

}  // namespace
}  // namespace hiddenherd
