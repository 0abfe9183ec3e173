#include "survey/herds.h"

#include <cmath>

#include "numeric/roots.h"

namespace hiddenherd {
namespace {

// The logistic function has poles at pi / sigma from the real line.
double widest_step(const double sigma) {
  return 1 / std::hypot(1.25, 1.6 * sigma);
}

}  // namespace

Posterior HerdIntegral::integrate(
    const std::function<void(double, Evaluation&)>& given, const double sigma,
    const double information, Evaluation& out) {
  double step = std::min(widest_step(sigma),
                         0.85 / std::sqrt(1 + sigma * sigma * information));
  for (int round = 0; round < 8; ++round) {
    double peak = -infinity;
    double total = 0;
    double sharpest = 0;
    Eigen::Array2d moments(0, 0);
    const auto add = [&](const double z) {
      given(sigma * z, node_);
      const Index last = node_.gradient.size() - 1;
      const double height = node_.value - z * z / 2;
      const double bend = 1 - sigma * sigma * node_.hessian(last, last);
      node_.gradient[last] *= z;
      node_.hessian.row(last) *= z;
      node_.hessian.col(last) *= z;
      if (z == 0) {
        out.reset(last + 1);
        centre_ = node_.gradient;
      }
      if (height > peak) {
        const double scale = quick_exp(std::max(peak - height, -700.0));
        total *= scale;
        moments *= scale;
        out.gradient *= scale;
        out.hessian *= scale;
        if (height > peak + 7) sharpest = 0;
        peak = height;
      }
      const double share = quick_exp(std::max(height - peak, -700.0));
      if (share > 1e-3) sharpest = std::max(sharpest, bend);
      total += share;
      moments += share * Eigen::Array2d(z, z * z);
      node_.gradient -= centre_;
      out.gradient += share * node_.gradient;
      out.hessian += share * (node_.hessian + node_.gradient.lazyProduct(
                                                  node_.gradient.transpose()));
      return height;
    };
    const double middle = add(0);
    const double uphill = std::copysign(step, add(step) - middle);
    for (const double side : {uphill, -uphill}) {
      for (int j = side > 0 ? 2 : 1; j < 1000000; ++j) {
        if (!(add(j * side) > peak - 21)) break;
      }
    }
    if (sharpest * step * step > 1 && round < 7) {
      step = 0.85 / std::sqrt(sharpest);
      continue;
    }
    constexpr double root_two_pi = 2.5066282746310002;
    out.value = peak + std::log(total * step / root_two_pi);
    out.gradient /= total;
    out.hessian = out.hessian / total -
                  out.gradient.lazyProduct(out.gradient.transpose());
    out.gradient += centre_;
    moments /= total;
    return {moments[0], moments[1] - moments[0] * moments[0]};
  }
  return {};
}

MeanPrevalence mean_prevalence(const AgeClasses& ages, const Index first,
                               const VectorView& share, const double logit,
                               const double sigma) {
  const double step = widest_step(sigma) / 2;
  // A rare infection is mostly in herds that are sigma deviations up.
  const int reach =
      sigma == 0 ? 0 : static_cast<int>((8 + std::abs(sigma)) / step);
  Eigen::Array<double, 8, 1> sums = Eigen::Array<double, 8, 1>::Zero();
  for (int k = -reach; k <= reach; ++k) {
    const double z = k * step;
    for (Index j = 0; j < share.size(); ++j) {
      const Prevalence at =
          ages.prevalence(first + j, odds_of(logit + sigma * z));
      const double q = 1 / (1 + at.odds);
      const double p = at.odds * q;
      const double slope = p * q * at.slope;
      const double bend =
          p * q * ((q - p) * at.slope * at.slope + at.curvature);
      Eigen::Array<double, 8, 1> own;
      own << 1, p, q, slope, z * slope, bend, z * bend, z * z * bend;
      sums += share[j] * std::exp(-z * z / 2) * own;
    }
  }
  sums /= sums[0];
  return {{sums[1], {sums[3], sums[4]}, {sums[5], sums[6], sums[7]}}, sums[2]};
}

Jet<2> AgeMix::mean_logit(const double median, const double sigma) const {
  const MeanPrevalence mean = mean_prevalence(ages, 0, share, median, sigma);
  const double p = std::max(mean.infected.value, 1e-150);
  const double slope = 1 / (p * mean.clear);
  return chain(mean.infected, std::log(p / mean.clear), slope,
               (p - mean.clear) * slope * slope);
}

double AgeMix::median_logit(const double mean, const double sigma) const {
  if (!std::isfinite(mean)) return mean;
  const auto gap = [&](const double median) {
    return mean_logit(median, sigma).value - mean;
  };
  const double first = gap(mean);
  const Crossing found = find_crossing(
      gap, mean, first, 1, std::copysign(certain_logit, -first), 1e-12);
  return found.found == Crossing::Found::root ? found.at
                                              : std::copysign(infinity, -first);
}

}  // namespace hiddenherd
