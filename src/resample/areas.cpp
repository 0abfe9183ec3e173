#include "resample/areas.h"

#include <algorithm>

#include "resample/poisson_quantile.h"

namespace hiddenherd {
namespace {

using Draws = Eigen::MatrixXf;

// Each holding stands for a gamma number of times its own h. Their sum is taken
// as the gamma of the same mean and variance, which is exact if they are alike.
void draw_means(const CountModel& model, const Areas& areas,
                const Vector& parameters, Random& random, Draws::RowXpr low,
                Draws::RowXpr high) {
  const CountTable& table = areas.table;
  Eigen::Array3Xd sums = Eigen::Array3Xd::Zero(3, low.size());
  TermBlock terms;
  for_each_block(table, table.weight, parameters,
                 [&](const Index start, const RowBlock& block) {
                   model.hidden(block, terms);
                   for (std::size_t i = 0; i < block.size; ++i) {
                     const double h = std::min(terms.value[i], 1e12);
                     sums.col(table.stratum[start + static_cast<Index>(i)]) +=
                         block.weight[i] * Eigen::Array3d(1, h, h * h);
                   }
                 });
  for (Index s = 0; s < low.size(); ++s) {
    const double scale = sums(1, s) > 0 ? sums(2, s) / sums(1, s) : 0;
    const double size =
        sums(1, s) / scale * (areas.real[s] + areas.incomplete[s] / sums(0, s));
    const double mean = size > 0 ? scale * random.gamma(size) : 0;
    low[s] = static_cast<float>(mean);
    high[s] = static_cast<float>(mean - scale * std::log(random.uniform()));
  }
}

}  // namespace

Prediction predict_areas(const CountModel& model, PenalisedModel& fit,
                         const Vector& sigma, const Areas& areas,
                         const Vector& spreads, const double level,
                         const Index draws, const std::uint64_t seed,
                         const Schedule& schedule) {
  const Index size = areas.observed.size();
  const Matrix sigmas =
      posterior_sigmas(fit, sigma, std::min<Index>(25, draws));
  Prediction out{Matrix::Constant(size, 2 * spreads.size(), not_a_number),
                 Vector::Constant(size, not_a_number)};
  Draws low(draws, size);
  Draws high(draws, size);
  // Progress is in draws, over all the sets.
  const auto from = [&](const Index first) {
    return Schedule{schedule.threads, [&, first](const Index done) {
                      if (schedule.monitor)
                        schedule.monitor(std::min(first + done, draws - 1));
                    }};
  };
  for (Index set = 0; set < sigmas.cols(); ++set) {
    if (!fit.fit(sigmas.col(set))) return out;
    const auto sample = fit.sampler();
    const Index first = set * draws / sigmas.cols();
    run_parallel((set + 1) * draws / sigmas.cols() - first, from(first),
                 [&]() -> Worker {
                   return [&, parameters = Vector()](const Index task) mutable {
                     Random random(seed,
                                   static_cast<std::uint64_t>(first + task));
                     sample(random, parameters);
                     draw_means(model, areas, parameters, random,
                                low.row(first + task), high.row(first + task));
                   };
                 });
  }
  const Eigen::ArrayXf nation =
      low.rowwise().sum() / static_cast<float>(areas.observed.sum());
  run_parallel(size, from(draws), [&]() -> Worker {
    return [&](const Index s) {
      Random random(seed, static_cast<std::uint64_t>(draws + s));
      const Vector lower = poisson_quantiles(low.col(s).cast<double>(), spreads,
                                             (1 - level) / 2, random);
      const Vector upper = poisson_quantiles(high.col(s).cast<double>(),
                                             spreads, (1 + level) / 2, random);
      for (Index k = 0; k < spreads.size(); ++k) {
        out.limits(s, 2 * k) = lower[k];
        out.limits(s, 2 * k + 1) = upper[k];
      }
      out.worse[s] =
          (low.col(s).array() > nation * static_cast<float>(areas.observed[s]))
              .cast<double>()
              .mean();
    };
  });
  return out;
}

}  // namespace hiddenherd
