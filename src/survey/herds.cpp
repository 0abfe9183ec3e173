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
    const std::function<void(double, Evaluation&)>& given, const Index spread,
    const Jet<1>& sigma_jet, const double information, Evaluation& out) {
  const double sigma = sigma_jet.value;
  double step = std::min(widest_step(sigma),
                         0.85 / std::sqrt(1 + sigma * sigma * information));
  for (int round = 0; round < 8; ++round) {
    sum_.clear();
    double sharpest = 0;
    const auto add = [&](const double z) {
      given(sigma * z, node_);
      node_.value -= z * z / 2;
      const double bend = 1 - sigma * sigma * node_.hessian(spread, spread);
      // The shift is sigma z, so each derivative in sigma has a factor of z.
      node_.gradient[spread] *= z;
      node_.hessian.row(spread) *= z;
      node_.hessian.col(spread) *= z;
      if (node_.value > sum_.peak() + 7) sharpest = 0;
      if (sum_.add(node_, z) > 1e-3) sharpest = std::max(sharpest, bend);
      return node_.value;
    };
    const double middle = add(0);
    const double uphill = std::copysign(step, add(step) - middle);
    for (const double side : {uphill, -uphill}) {
      for (int j = side > 0 ? 2 : 1; j < 1000000; ++j) {
        const double height = add(j * side);
        if (!(height > sum_.peak() - 21)) break;
      }
    }
    if (sharpest * step * step <= 1 || round == 7) break;
    step = 0.85 / std::sqrt(sharpest);
  }
  sum_.finish(step / root_two_pi, out);
  // The chain rule, from sigma to its parameter.
  out.hessian.row(spread) *= sigma_jet.first[0];
  out.hessian.col(spread) *= sigma_jet.first[0];
  out.hessian(spread, spread) += sigma_jet.second[0] * out.gradient[spread];
  out.gradient[spread] *= sigma_jet.first[0];
  return {sum_.mean(), sum_.variance()};
}

MeanPrevalence mean_prevalence(const Units& ages, const Index first,
                               const VectorView& share, const double logit,
                               const double sigma) {
  const double step = widest_step(sigma) / 2;
  // A rare infection is mostly in herds that are sigma deviations up.
  const int reach =
      sigma == 0 ? 0 : static_cast<int>((8 + std::abs(sigma)) / step);
  // The sums of 1, P and 1 - P, and of P's two first and three second
  // derivatives. Each derivative in sigma has a factor of z.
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
      Eigen::Array<double, 8, 1> terms;
      terms << 1, p, q, slope, z * slope, bend, z * bend, z * z * bend;
      sums += share[j] * std::exp(-z * z / 2) * terms;
    }
  }
  sums /= sums[0];
  return {{sums[1], {sums[3], sums[4]}, {sums[5], sums[6], sums[7]}}, sums[2]};
}

double AgeMix::mean_logit(const double median, const double sigma) const {
  const MeanPrevalence mean = mean_prevalence(ages, 0, share, median, sigma);
  return std::log(mean.infected.value / mean.clear);
}

double AgeMix::median_logit(const double mean, const double sigma) const {
  if (!std::isfinite(mean)) return mean;
  const auto gap = [&](const double median) {
    return mean_logit(median, sigma) - mean;
  };
  const double first = gap(mean);
  const Crossing found = find_crossing(
      gap, mean, first, 1, std::copysign(certain_logit, -first), 1e-12);
  return found.found == Crossing::Found::root ? found.at
                                              : std::copysign(infinity, -first);
}

}  // namespace hiddenherd
