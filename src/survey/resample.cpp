#include "survey/resample.h"

#include <cmath>

#include "survey/search.h"

namespace hiddenherd {

namespace {

// Each herd's effect on the logit, which is minus infinity in a free herd.
Vector draw_effects(const Survey& survey, const Vector& parameters,
                    Random& random) {
  if (!survey.has_herds()) return {};
  const double sigma =
      herd_sigma(parameters[survey.blocks().spread.start]).value;
  Vector effects(survey.herd.maxCoeff() + 1);
  for (Index k = 0; k < effects.size(); ++k)
    effects[k] = sigma * random.normal();
  if (!survey.has_free_herds()) return effects;
  const Vector logits = survey.affected_links(parameters);
  Vector affected(effects.size());
  for (Index row = 0; row < survey.rows(); ++row)
    affected[survey.herd[row]] = chance_of(logits[survey.group[row]]);
  for (Index k = 0; k < effects.size(); ++k) {
    if (random.uniform() > affected[k]) effects[k] = -infinity;
  }
  return effects;
}

// Units of one row, some infected and some clear, with their results so far.
struct Sample {
  double ill;
  double clear;
  Vector positives;
};

// The units of the sample that are positive on a test.
Sample test_units(const Sample& sample, const Tests& tests, const Index kind,
                  const Index test, Random& random) {
  const double ill = random.binomial(sample.ill, tests.sensitivity(kind, test));
  return {ill, random.binomial(sample.clear, tests.positive(test)), {}};
}

// Calls use(test) for each test that the row had, with every test ahead of the
// tests that confirm it.
template <class Use>
void for_each_test(const Survey& survey, const Index row, const Use& use,
                   const Index screen = -1) {
  for (Index t = 0; t < survey.tests(); ++t) {
    if (survey.screen_of(t) != screen || std::isnan(survey.positives(row, t)))
      continue;
    use(t);
    for_each_test(survey, row, use, t);
  }
}

// Fills in each test's total of positives in a sample from this row.
void draw_totals(const Survey& survey, const Tests& tests, const Index row,
                 Sample& sample, std::vector<Sample>& found, Random& random) {
  found.resize(static_cast<std::size_t>(survey.tests()));
  for_each_test(survey, row, [&](const Index t) {
    const Index screen = survey.screen_of(t);
    Sample& own = found[static_cast<std::size_t>(t)];
    own = test_units(
        screen < 0 ? sample : found[static_cast<std::size_t>(screen)], tests,
        survey.kind[row], t, random);
    sample.positives[t] = own.ill + own.clear;
  });
}

// Divides a sample from this row by its units' patterns of results.
std::vector<Sample> draw_patterns(const Survey& survey, const Tests& tests,
                                  const Index row, const Sample& sample,
                                  Random& random) {
  std::vector<Sample> out{sample};
  for_each_test(survey, row, [&](const Index t) {
    const Index screen = survey.screen_of(t);
    std::vector<Sample> parts;
    for (Sample& rest : out) {
      rest.positives[t] = 0;
      if (screen < 0 || rest.positives[screen] > 0) {
        Sample found = test_units(rest, tests, survey.kind[row], t, random);
        rest.ill -= found.ill;
        rest.clear -= found.clear;
        found.positives = rest.positives;
        found.positives[t] = 1;
        if (found.ill + found.clear > 0) parts.push_back(found);
      }
      if (rest.ill + rest.clear > 0) parts.push_back(rest);
    }
    out = std::move(parts);
  });
  return out;
}

}  // namespace

Survey draw_survey(const Survey& original, const Vector& parameters,
                   Random& random, SurveyRows& rows) {
  Tests tests(original);
  tests.set(parameters);
  const Vector links = original.links(parameters);
  const Vector effects = draw_effects(original, parameters, random);
  const auto keep = [&](const Index row, const Sample& sample,
                        const double weight) {
    rows.add(original.group[row], original.kind[row],
             original.has_herds() ? original.herd[row] : -1,
             original.sampled[row], weight, sample.positives);
  };
  Sample sample{};
  std::vector<Sample> workspace;
  for (Index row = 0; row < original.rows(); ++row) {
    const double birth =
        odds_of(links[original.group[row]] +
                (original.has_herds() ? effects[original.herd[row]] : 0));
    const double chance =
        original.units.prevalence(original.kind[row], birth).chance();
    const auto infect = [&](const double units) {
      sample.ill = random.binomial(units, chance);
      sample.clear = units - sample.ill;
      sample.positives = original.positives.row(row);
    };
    if (original.sampled[row] == 1 && original.weight[row] > 1) {
      infect(original.weight[row]);
      for (const Sample& part :
           draw_patterns(original, tests, row, sample, random))
        keep(row, part, part.ill + part.clear);
      continue;
    }
    for (auto left = static_cast<Index>(original.weight[row]); left > 0;
         --left) {
      infect(original.sampled[row]);
      draw_totals(original, tests, row, sample, workspace, random);
      keep(row, sample, 1);
    }
  }
  Survey out = rows.in(original);
  for (Index a = 0; a < out.validation.rows(); ++a)
    out.validation(a, 0) =
        random.binomial(out.validation(a, 1), tests.positive(a));
  return out;
}

void bootstrap_survey(const Survey& survey, const Vector& parameters,
                      const Target& target, const BootstrapPlan& plan,
                      Eigen::Ref<Matrix> out) {
  run_parallel(out.rows(), plan.schedule, [&]() -> Worker {
    return [&](const Index task) {
      Random random = plan.stream(task);
      SurveyRows rows;
      const Survey drawn = draw_survey(survey, parameters, random, rows);
      const Explanations found = SurveySearch(drawn).explain();
      for (Index j = 0; j < out.cols(); ++j)
        out(task, j) = settled_logit(found, target, j);
    };
  });
}

}  // namespace hiddenherd
