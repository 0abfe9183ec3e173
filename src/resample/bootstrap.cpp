#include "resample/bootstrap.h"

#include <cmath>
#include <memory>

#include "observation/catalogue.h"
#include "resample/draw.h"
#include "resample/population.h"

namespace hiddenherd {
namespace {

// A last step this short leaves an error under a hundredth of its length, far
// inside the replicates' own spread.
constexpr double replicate_tolerance = 0.02;

// Calls replicate(refit, sample, random) for each row of `out`, and stores the
// hidden holdings that it points to, if any.
template <class Replicate>
void run_refits(const Analysis& analysis, const BootstrapPlan& plan,
                Eigen::Ref<Matrix>& out, const Replicate& replicate) {
  const RefitStart start(analysis);
  run_parallel(out.rows(), plan.schedule, [&]() -> Worker {
    const auto refit = std::make_shared<Refit>(start, replicate_tolerance);
    const auto sample = std::make_shared<Sample>();
    return [&, refit, sample](const Index task) {
      Random random = plan.stream(task);
      const Vector* const hidden = replicate(*refit, *sample, random);
      if (hidden == nullptr) {
        out.row(task).setConstant(not_a_number);
      } else {
        out.row(task) = hidden->transpose();
      }
    };
  });
}

Multinomial class_cells(const Frequencies& frequencies, const double hidden) {
  Vector cells(static_cast<Index>(frequencies.size()) + 1);
  Index cell = 0;
  for (const CountClass& each : frequencies) cells[cell++] = each.holdings;
  cells[cell] = hidden;
  return {cells, std::round(cells.sum())};
}

}  // namespace

void bootstrap_fit(const Analysis& analysis, const BootstrapPlan& plan,
                   Eigen::Ref<Matrix> out) {
  const CountTable& table = analysis.table;
  if (plan.resample == Resample::conditional) {
    // The refit is summed over the observed holdings, not the redrawn ones.
    // Which holdings are seen is the other term of the variance, the sum of
    // h(1 + h), and would otherwise count twice.
    const Multinomial holdings(table.weight, table.weight.sum());
    run_refits(
        analysis, plan, out, [&](Refit& refit, Sample& sample, Random& random) {
          holdings.draw(random, sample.weight);
          return refit.fit(table, sample.weight)
                     ? &refit.hidden(table, table.weight, analysis.incomplete)
                     : nullptr;
        });
    return;
  }
  const Population population(analysis, plan.resample == Resample::parametric);
  run_refits(
      analysis, plan, out,
      [&](Refit& refit, Sample& sample, Random& random) -> const Vector* {
        const CountTable& drawn =
            population.draw(random, sample, Population::Counts::may_tilt);
        if (!refit.fit(drawn, sample.weight, sample.tilt)) return nullptr;
        // A stratum's true size varies from draw to draw, so it is the
        // replicate's error that is added to the estimate. For the total, this
        // gives the replicate's own estimate.
        sample.hidden = population.hidden() - sample.hidden +
                        refit.hidden(drawn, sample.weight, sample.incomplete);
        return &sample.hidden;
      });
}

void bootstrap_estimator(const Estimator& estimator,
                         const Frequencies& frequencies,
                         const EstimatorOptions& options,
                         const BootstrapPlan& plan, Eigen::Ref<Vector> out) {
  const Statistics of(frequencies, options);
  const double observed = of.observed.value;
  const double hidden = plan.resample == Resample::conditional
                            ? 0
                            : estimator(frequencies, options).hidden;
  const double size = std::round(observed + hidden);
  const Multinomial cells = class_cells(frequencies, hidden);
  const bool parametric = plan.resample == Resample::parametric && hidden > 0;
  // The Poisson of the ones and twos, or that which hides the estimated share.
  const double rate = estimator.local && of.twos.value > 0
                          ? 2 * of.twos.value / of.ones.value
                          : std::log1p(observed / hidden);
  const Predictors eta{std::log(rate), 0, 0};
  const double open_from = of.cases_known ? infinity : of.first_open;
  const auto poisson = find_model();
  run_parallel(out.size(), plan.schedule, [&]() -> Worker {
    return [&, drawn = frequencies,
            counts = Vector()](const Index task) mutable {
      Random random = plan.stream(task);
      double missed = 0;
      if (parametric) {
        missed = random.binomial(size, std::exp(-rate));
        drawn.clear();
        draw_classes(*poisson, eta, size - missed, open_from, random, drawn);
      } else {
        cells.draw(random, counts);
        Index cell = 0;
        for (CountClass& each : drawn) each.holdings = counts[cell++];
        missed = counts[cell];
      }
      out[task] = hidden - missed + estimator(drawn, options).hidden;
    };
  });
}

}  // namespace hiddenherd
