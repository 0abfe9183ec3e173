#include "mixture/smoothed_bootstrap.h"

#include <utility>

#include "mixture/smoothers.h"
#include "regression/likelihood.h"
#include "resample/population.h"

namespace hiddenherd {
namespace {

NewtonControl replicate_control(const Analysis& analysis) {
  NewtonControl control = newton_control(analysis.table);
  control.tolerance = 1e-4;
  control.evaluate_last = false;
  return control;
}

// Rows that differ only in their stratum are one row to a fit, and 100 counties
// would otherwise make it 100 times the work.
CountTable merge_strata(const CountTable& table, const Vector& weight) {
  const Index rows = table.rows;
  const Integers open = table.open.head(rows).cast<int>();
  std::vector<Matrix> parts;
  Holdings holdings{{},
                    {},
                    {table.count.data(), rows},
                    view(open),
                    {weight.data(), rows},
                    {nullptr, 0}};
  parts.reserve(table.parts());
  for (std::size_t k = 0; k < table.parts(); ++k) {
    parts.emplace_back(table.part(k));
    holdings.design.emplace_back(parts[k].data(), rows, parts[k].cols());
    holdings.offset.emplace_back(table.offset.col(static_cast<Index>(k)).data(),
                                 rows);
  }
  return collapse_rows(holdings);
}

}  // namespace

Resmooth mixture_refits(const Analysis& analysis, const Mixing& fitted,
                        const MixturePlan& plan, const bool smoothed) {
  const bool plain =
      analysis.table.design.cols() == 1 && analysis.table.offset.isZero(0);
  const MixturePlan quick{plain ? plan.choice : Choice::fixed,
                          plain ? plan.components : fitted.size(), false};
  return [=, control = replicate_control(analysis)](
             const CountTable& table, const Vector& weight) -> Smoothing {
    MixtureSearch search(table, weight, control);
    std::vector<MixtureFit> path{search.climb(fitted)};
    if (quick.choice == Choice::bic) {
      const Mixing single{
          Vector::Constant(1, fitted.log_rate.dot(fitted.weight)),
          Vector::Ones(1), fitted.parameters};
      for (MixtureFit& each : search.grow(search.climb(single), quick))
        path.push_back(std::move(each));
    } else {
      path = search.grow(path.front(), quick);
    }
    const MixtureFit& best = search.choose(path, quick);
    if (!best.converged) return {};
    return {mixture_model(best.mixing, smoothed), best.mixing.parameters};
  };
}

Resmooth gamma_refits(const Analysis& analysis, const Model& model) {
  return [model, start = analysis.warm_start(),
          control = replicate_control(analysis)](
             const CountTable& table, const Vector& weight) -> Smoothing {
    Likelihood likelihood(*model, table, weight);
    Vector point = start;
    if (!Newton().maximise(likelihood, point, control).converged) return {};
    return {gamma_smoother(model), point};
  };
}

Resmooth robbins_refits(const Analysis& analysis) {
  return
      [&analysis](const CountTable& table, const Vector& weight) -> Smoothing {
        return {robbins_smoother(table, weight), analysis.solution.parameters};
      };
}

void bootstrap_smoother(const Analysis& analysis, const Resmooth& resmooth,
                        const BootstrapPlan& plan, Eigen::Ref<Matrix> out) {
  const CountTable& table = analysis.table;
  const bool conditional = plan.resample == Resample::conditional;
  const Multinomial holdings(table.weight, table.weight.sum());
  const Population population(analysis, plan.resample == Resample::parametric);
  run_parallel(out.rows(), plan.schedule, [&]() -> Worker {
    return [&, sample = Sample(), sums = HiddenSums(out.cols(), 0),
            hidden = Vector()](const Index task) mutable {
      Random random = plan.stream(task);
      if (conditional) holdings.draw(random, sample.weight);
      const CountTable& drawn =
          conditional ? table : population.draw(random, sample);
      const CountTable merged = merge_strata(drawn, sample.weight);
      const Smoothing fit =
          merged.rows > 0 ? resmooth(merged, merged.weight) : Smoothing{};
      out.row(task).setConstant(not_a_number);
      if (!fit.model) return;
      sums.compute(*fit.model, drawn, sample.weight, fit.parameters);
      if (!conditional) {
        scale_hidden(sums, sample.incomplete, hidden);
        out.row(task) =
            (population.hidden() - sample.hidden + hidden).transpose();
        return;
      }
      // Each stratum keeps its own holdings. More ones raise both the fitted h
      // and the number of holdings that have it, so each also takes its share
      // of the change in the redrawn total.
      const double redrawn = sums.hidden.sum();
      sums.compute(*fit.model, table, table.weight, fit.parameters);
      const double factor = redrawn / sums.hidden.sum();
      if (std::isfinite(factor)) sums.hidden *= factor;
      scale_hidden(sums, analysis.incomplete, hidden);
      out.row(task) = hidden.transpose();
    };
  });
}

}  // namespace hiddenherd
