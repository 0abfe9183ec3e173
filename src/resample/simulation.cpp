#include "resample/simulation.h"

#include <cmath>

#include "numeric/multinomial.h"
#include "observation/catalogue.h"
#include "resample/draw.h"

namespace hiddenherd {

Simulated simulate_scenario(const Scenario& scenario,
                            const std::vector<Estimator>& estimators,
                            const EstimatorOptions& options,
                            const Index replicates, const std::uint64_t seed,
                            const Schedule& schedule) {
  Simulated out{Vector::Zero(replicates), {}};
  out.estimates.resize(
      estimators.size(),
      std::vector<Estimate>(static_cast<std::size_t>(replicates)));
  const Multinomial groups(scenario.shares, scenario.population);
  const auto poisson = find_model();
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
          for (std::size_t j = 0; j < estimators.size(); ++j) {
            out.estimates[j][static_cast<std::size_t>(task)] =
                estimators[j](drawn, options);
          }
        };
  });
  return out;
}

}  // namespace hiddenherd
