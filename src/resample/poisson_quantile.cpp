#include "resample/poisson_quantile.h"

#include <algorithm>
#include <cmath>

#include "numeric/gamma.h"

namespace hiddenherd {
namespace {

// Reorders the values.
double order_statistic(Vector& values, const double share) {
  const Index rank =
      std::min(static_cast<Index>(share * static_cast<double>(values.size())),
               values.size() - 1);
  std::nth_element(values.data(), values.data() + rank,
                   values.data() + values.size());
  return values[rank];
}

// Adds up the chance of each count in turn. The root of a Poisson count has a
// standard deviation of a half, so it is all but surely within `reach` of the
// root of its mean, and the root of the answer is as near to that of `centre`,
// the means' own quantile. Means whose roots are within a sixteenth are pooled,
// which loses a thousandth of the Poisson variance; so are those out of reach.
double summed_quantile(const Vector& means, const double centre,
                       const double share) {
  constexpr double reach = 3;
  constexpr Index pools = 192;
  const double least = std::sqrt(centre) - 2 * reach;
  const Eigen::ArrayXd place =
      ((means.array().sqrt() - least) * (pools / (4 * reach)))
          .max(0)
          .min(pools - 1);
  Eigen::ArrayXd mass = Eigen::ArrayXd::Zero(pools);
  Eigen::ArrayXd mean = Eigen::ArrayXd::Zero(pools);
  for (Index i = 0; i < means.size(); ++i) {
    mass[static_cast<Index>(place[i])] += 1;
    mean[static_cast<Index>(place[i])] += means[i];
  }
  const auto square = [](const double root) {
    return root > 0 ? root * root : 0;
  };
  Index used = 0;
  for (Index j = 0; j < pools; ++j) {
    if (mass[j] == 0) continue;
    mean[used] = std::clamp(mean[j] / mass[j], square(least) + 1e-30,
                            square(least + 4 * reach));
    mass[used++] = mass[j];
  }
  double count = std::floor(square(std::sqrt(mean[0]) - reach));
  for (Index j = 0; j < used; ++j) {
    mass[j] *=
        std::exp(count * std::log(mean[j]) - mean[j] - log_factorial(count));
  }
  double left = share * static_cast<double>(means.size());
  while (count < square(least + 4 * reach)) {
    left -= mass.head(used).sum();
    if (left <= 0) break;
    count += 1;
    mass.head(used) *= mean.head(used) * (1 / count);
  }
  return count;
}

}  // namespace

Vector poisson_quantiles(Vector means, const Vector& spreads,
                         const double share, Random& random) {
  const double centre = order_statistic(means, share);
  Vector out(spreads.size());
  for (Index k = 0; k < out.size(); ++k) {
    Vector scaled = spreads[k] * means;
    if (spreads[k] * centre <= 1e4) {
      out[k] = summed_quantile(scaled, spreads[k] * centre, share);
    } else {
      // The sum would be long, so a count is drawn for each mean.
      for (Index i = 0; i < scaled.size(); ++i)
        scaled[i] = random.poisson(scaled[i]);
      out[k] = order_statistic(scaled, share);
    }
  }
  return out;
}

}  // namespace hiddenherd
