#include "survey/resample.h"

#include <cmath>

#include "survey/search.h"

namespace hiddenherd {

Matrix draw_positives(const Survey& survey, const Vector& parameters,
                      Random& random) {
  Tests tests(survey);
  tests.set(parameters);
  const Vector links = survey.links(parameters);
  Matrix out = survey.positives;
  Vector effects;
  if (survey.has_herds()) {
    const double sigma =
        herd_sigma(parameters[survey.blocks().spread.start]).value;
    effects.resize(survey.herd.maxCoeff() + 1);
    for (Index k = 0; k < effects.size(); ++k)
      effects[k] = sigma * random.normal();
  }
  if (survey.has_free_herds()) {
    const Vector logits = survey.affected_links(parameters);
    Vector affected(effects.size());
    for (Index row = 0; row < out.rows(); ++row)
      affected[survey.herd[row]] = chance_of(logits[survey.group[row]]);
    for (Index k = 0; k < effects.size(); ++k) {
      if (random.uniform() > affected[k]) effects[k] = -infinity;
    }
  }
  for (Index row = 0; row < out.rows(); ++row) {
    const double birth =
        odds_of(links[survey.group[row]] +
                (survey.has_herds() ? effects[survey.herd[row]] : 0));
    const double units = survey.sampled[row];
    const Index kind = survey.kind[row];
    const double infected =
        random.binomial(units, survey.units.prevalence(kind, birth).chance());
    // Tests these units with each test that confirms the `screen`.
    const auto test = [&](const auto& self, const Index screen,
                          const double ill, const double clear) -> void {
      for (Index t = 0; t < survey.tests(); ++t) {
        if (survey.screen_of(t) != screen || std::isnan(out(row, t))) continue;
        const double found = random.binomial(ill, tests.sensitivity(kind, t));
        const double errors = random.binomial(clear, tests.positive(t));
        out(row, t) = found + errors;
        self(self, t, found, errors);
      }
    };
    test(test, -1, infected, units - infected);
  }
  return out;
}

void bootstrap_survey(const Survey& survey, const Vector& parameters,
                      const Target& target, const BootstrapPlan& plan,
                      Eigen::Ref<Matrix> out) {
  run_parallel(out.rows(), plan.schedule, [&]() -> Worker {
    return [&](const Index task) {
      Random random = plan.stream(task);
      const Matrix positives = draw_positives(survey, parameters, random);
      Survey drawn = survey;
      // Eigen's way of pointing a view elsewhere.
      new (&drawn.positives) MatrixView(view(positives));
      for (Index a = 0; a < drawn.validation.rows(); ++a) {
        const double logit = survey.blocks().accuracies().of(parameters)[a];
        drawn.validation(a, 0) =
            random.binomial(drawn.validation(a, 1), chance_of(logit));
      }
      const Explanations found = SurveySearch(drawn).explain();
      for (Index j = 0; j < out.cols(); ++j)
        out(task, j) = settled_logit(found, Estimand(target, j));
    };
  });
}

}  // namespace hiddenherd
