#include "check.h"
#include "survey/incubation.h"
#include "survey/resample.h"
#include "survey/survey_profile.h"

namespace hiddenherd {
namespace {

// Two rows of 200 animals, one for each age class. Only the second class loses
// animals to illness. `positives` runs down the rows of each test in turn.
struct Abattoir {
  Vector specificity;
  Vector positives;
  Vector sensitivity = values({0.8, 0.8, 0.9, 0.6});

  Survey survey() const {
    static const double zero[]{0}, ones[]{1, 1}, sampled[]{200, 200};
    static const double survival[]{1, 0.7, 0.4}, nodes[]{1, 0.5, 0.5};
    static const int start[]{0, 1, 3}, group[]{0, 0}, age[]{0, 1};
    const Index tests = specificity.size();
    return {
        MatrixView(ones, 1, 1),
        VectorView(zero, 1),
        VectorView(ones, 1),
        {IntegersView(start, 3), VectorView(survival, 3), VectorView(nodes, 3)},
        MatrixView(sensitivity.data(), 2, tests),
        view(specificity),
        IntegersView(group, 2),
        IntegersView(age, 2),
        VectorView(sampled, 2),
        VectorView(ones, 2),
        MatrixView(positives.data(), 2, tests)};
  }
};

// The first parameter, which is the logit of the prevalence at birth.
Target birth(const Index parameters) {
  static const double unit[8]{1}, zero[]{0};
  return {MatrixView(unit, parameters, 1), VectorView(zero, 1)};
}

TEST(one_test_gives_the_rogan_gladen_estimate) {
  const Abattoir data{values({0.95}), values({40, not_a_number})};
  const Survey survey = data.survey();
  SurveySearch search(survey);
  const Explanations found = search.explain();
  const Target target = birth(2);
  const Estimand logit(target, 0);
  CHECK_NEAR(settled_logit(found, target, 0), logit_of(0.15 / 0.75), 1e-6);
  SurveyProfile profile(search, found, logit, false);
  for (const double side : {-1, 1}) {
    const double limit = profile.limit(z95, {-30, 30}, side);
    const double p = 0.05 + 0.75 / (1 + std::exp(-limit));
    CHECK_NEAR(40 * std::log(0.2 / p) + 160 * std::log(0.8 / (1 - p)),
               z95 * z95 / 2, 1e-3);
  }
  CHECK(heeds_ctrl_c([&] { SurveySearch(survey).explain(); }));
}

TEST(no_positives_put_prevalence_on_its_boundary) {
  const Abattoir data{values({not_a_number}), values({0, 0})};
  const Survey survey = data.survey();
  CHECK(settled_logit(SurveySearch(survey).explain(), birth(2), 0) ==
        -infinity);
}

TEST(batches_with_two_tests) {
  Evaluation one;
  batch_likelihood(
      1, 0,
      {{1, logit_of(0.8), logit_of(0.1)}, {1, logit_of(0.9), logit_of(0.2)}},
      one);
  CHECK_NEAR(one.value, std::log((0.72 + 0.02) / 2), 1e-12);

  const Abattoir data{values({0.99, not_a_number}), values({18, 11, 23, 12})};
  const Survey survey = data.survey();
  SurveyLikelihood likelihood(survey);
  likelihood.hold(Flags::Constant(3, false));
  CHECK_NEAR(derivative_error(likelihood, values({-2, -4, -3})), 0, 1e-5);
  SurveySearch search(survey);
  const Explanations found = search.explain();
  const Target target = birth(3);
  const Estimand estimand(target, 0);
  const double logit = settled_logit(found, target, 0);
  CHECK_NEAR(logit, logit_of(0.1), 0.2);
  for (const bool plug_in : {false, true}) {
    SurveyProfile profile(search, found, estimand, plug_in);
    CHECK_NEAR(profile.at(profile.limit(z95, {-30, 30}, 1)),
               found.front().log_likelihood - z95 * z95 / 2, 1e-3);
  }
  Matrix serial(4, 1), threaded(4, 1);
  bootstrap_survey(survey, found.front().parameters, target,
                   {Resample::parametric, 9, {}}, serial);
  bootstrap_survey(survey, found.front().parameters, target,
                   {Resample::parametric, 9, {3, {}}}, threaded);
  CHECK(identical(serial, threaded));
  CHECK_NEAR(serial.mean(), logit, 0.5);
}

TEST(herds_with_a_validated_sensitivity) {
  const Abattoir data{values({0.98, 1}), values({70, 6, 75, 2})};
  Survey survey = data.survey();
  survey.estimated = Integers::Zero(1);
  survey.validation = Matrix::Zero(3, 2);
  survey.validation.row(2) << 40, 50;
  survey.herd = Integers::LinSpaced(2, 0, 1);
  SurveyLikelihood likelihood(survey);
  CHECK_NEAR(derivative_error(likelihood, values({-2, -4, -3, 1.5, 0.8})), 0,
             1e-3);
  SurveySearch search(survey);
  const Explanations found = search.explain();
  const Vector share = values({0.5, 0.5});
  const AgeMix flock{survey.units, view(share)};
  CHECK_NEAR(flock.median_logit(flock.mean_logit(-3, 1.5), 1.5), -3, 1e-9);
  Target target = birth(5);
  target.population.emplace(flock);
  target.spread = survey.blocks().spread;
  const Estimand mean(target, 0);
  OnLevel level(likelihood, mean, -1.5);
  CHECK_NEAR(derivative_error(level, values({-2, -4, -3, 1.5, 0.8})), 0, 1e-3);
  SurveyProfile profile(search, found, mean, false);
  CHECK_NEAR(profile.at(profile.limit(z95, {-30, 30}, -1)),
             found.front().log_likelihood - z95 * z95 / 2, 1e-3);
}

TEST(free_herds_and_a_confirmatory_test) {
  const Abattoir data{values({0.98, 0.99}), values({70, 4, 55, 0})};
  Survey survey = data.survey();
  survey.herd = Integers::LinSpaced(2, 0, 1);
  survey.herd_weight = values({0.5, 1.5});
  survey.affected = Matrix::Ones(1, 1);
  survey.confirms = Integers::LinSpaced(2, -1, 0);
  SurveyLikelihood likelihood(survey);
  const Vector point = values({-1, -4, -3, 0.8, 0.4});
  CHECK_NEAR(derivative_error(likelihood, point), 0, 1e-3);
  const Vector share = values({0.5, 0.5});
  Target target = birth(5);
  target.population.emplace(AgeMix{survey.units, view(share)});
  target.spread = survey.blocks().spread;
  target.affected = Vector::Unit(5, 4);
  for (const double above : {not_a_number, -2.0}) {
    target.above = above;
    const Estimand estimand(target, 0);
    OnLevel level(likelihood, estimand, -1);
    CHECK_NEAR(derivative_error(level, point), 0, 1e-3);
  }
  Random random(1, 0);
  SurveyRows rows;
  const Matrix drawn = draw_survey(survey, point, random, rows).positives;
  CHECK((drawn.col(1).array() <= drawn.col(0).array()).all());
}

TEST(ages_at_onset) {
  const Vector age = values({1, 2, 4, 3});
  const int onset[]{1, 1, 1, 0};
  for (const Incubation::Kind kind :
       {Incubation::Kind::lognormal, Incubation::Kind::gamma,
        Incubation::Kind::weibull}) {
    for (const double censored : {0, 2}) {
      const Vector weight = values({1, 1, 1, censored});
      OnsetLikelihood likelihood(kind, view(age), IntegersView(onset, 4),
                                 view(weight));
      Vector point = likelihood.start();
      CHECK_NEAR(derivative_error(likelihood, point), 0, 1e-4);
      CHECK(Newton().maximise(likelihood, point, {}).converged);
      if (censored > 0) continue;
      if (kind == Incubation::Kind::lognormal)
        CHECK_NEAR(point[0], log_two, 1e-8);
      if (kind == Incubation::Kind::gamma)
        CHECK_NEAR(std::exp(point[0] - point[1]), 7.0 / 3, 1e-6);
    }
  }
}

}  // namespace
}  // namespace hiddenherd
