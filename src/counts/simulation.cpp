#include "counts/simulation.h"

#include <cmath>

#include "counts/draw.h"
#include "numeric/multinomial.h"

namespace hiddenherd {

Simulated simulate_scenario(const Scenario& scenario,
                            const std::vector<Estimator>& estimators,
                            const EstimatorOptions& options,
                            const Index replicates, const std::uint64_t seed,
                            const Schedule& schedule) {
  const Matrix blank(replicates, static_cast<Index>(estimators.size()));
  Simulated out{Vector::Zero(replicates), blank, blank, blank};
  const Multinomial groups(scenario.shares, scenario.population);
  const auto poisson = make_model({});
  run_parallel(replicates, schedule, [&]() -> Worker {
    return
        [&, drawn = Frequencies(), sizes = Vector()](const Index task) mutable {
          Random random(seed, static_cast<std::uint64_t>(task));
          groups.draw(random, sizes);
          drawn.clear();
          for (Index k = 0; k < sizes.size(); ++k) {
            const double rate = scenario.rates[k];
            const double seen = random.binomial(sizes[k], -std::expm1(-rate));
            out.observed[task] += seen;
            draw_classes(*poisson, {std::log(rate), 0, 0}, seen, infinity,
                         random, drawn);
          }
          Index column = 0;
          for (const Estimator estimator : estimators) {
            const Estimate found = estimate_hidden(estimator, drawn, options);
            out.hidden(task, column) = found.hidden;
            out.variance(task, column) = found.variance;
            out.wald_variance(task, column++) = found.wald_variance;
          }
        };
  });
  return out;
}

}  // namespace hiddenherd
