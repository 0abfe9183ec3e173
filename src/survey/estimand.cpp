#include "survey/estimand.h"

#include <Eigen/Cholesky>
#include <cmath>

namespace hiddenherd {
namespace {

// A share with its derivatives in a predictor, in sigma's parameter and in the
// logit of the share affected; and what is left, to full precision.
struct Share {
  Jet<3> part;
  double rest;
};

// The share of affected herds whose logits are over the threshold.
Share share_above(const double logit, const Jet<1>& sigma,
                  const double threshold) {
  if (std::isinf(threshold))
    return {{threshold < 0 ? 1.0 : 0.0}, threshold < 0 ? 0.0 : 1.0};
  const Jet<3> spread = chain(Jet<3>::variable(0, 1), sigma.value,
                              sigma.first[0], sigma.second[0]);
  // The small constant keeps the share from being a step where sigma is 0.
  const Jet<3> variance = spread * spread + 4e-6;
  const double root = 1 / std::sqrt(variance.value);
  const Jet<3> z =
      Jet<3>::variable(logit - threshold, 0) *
      chain(variance, root, -std::pow(root, 3) / 2, 0.75 * std::pow(root, 5));
  const double density = std::exp(-z.value * z.value / 2) / root_two_pi;
  const auto below = [](const double x) {
    return std::erfc(-x / std::sqrt(2.0)) / 2;
  };
  return {chain(z, below(z.value), density, -z.value * density),
          below(-z.value)};
}

// The mean prevalence in affected herds.
Share share_infected(const double logit, const Jet<1>& sigma,
                     const AgeMix& population) {
  auto [mean, clear] =
      mean_prevalence(population.ages, 0, population.share, logit, sigma.value);
  // The chain rule, from sigma to its parameter.
  mean.second[2] = mean.second[2] * sigma.first[0] * sigma.first[0] +
                   mean.first[1] * sigma.second[0];
  mean.second[1] *= sigma.first[0];
  mean.first[1] *= sigma.first[0];
  return {widen<3>(mean), clear};
}

// The shortest move that raises each column's predictor by one, or nearly.
Vector raising(const Matrix& columns) {
  Matrix square = columns.lazyProduct(columns.transpose());
  square.diagonal().array() += 1e-10 * square.trace() + 1e-300;
  return square.llt().solve(Vector(columns.rowwise().sum()));
}

Block columns_of(const Target& target, const Index which) {
  return {which, std::max<Index>(target.weights.size(), 1)};
}

// The combination along which an estimand rises.
Vector combination_of(const Target& target, const Block columns) {
  if (!target.population) return target.combinations.col(columns.start);
  Vector move = Vector::Zero(target.combinations.rows());
  if (!std::isinf(target.above))
    move = raising(target.combinations.middleCols(columns.start, columns.size));
  if (target.affected.size() > 0)
    move += raising(target.affected.middleCols(columns.start, columns.size));
  return move / move.squaredNorm();
}

}  // namespace

Estimand::Estimand(const Target& target, const Index which, const bool settle)
    : Measure(combination_of(target, columns_of(target, which)),
              target.offsets[which]),
      target_(target),
      columns_(columns_of(target, which)),
      settle_(settle) {}

void Estimand::evaluate(const Vector& parameters, Evaluation& out) const {
  if (linear()) {
    Measure::evaluate(parameters, out);
    return;
  }
  out.reset(parameters.size());
  const Block spread = target_.spread;
  const Jet<1> sigma =
      spread.size > 0 ? herd_sigma(parameters[spread.start]) : Jet<1>{};
  // A column for each of a Share's variables: its slope in the parameters.
  Matrix slopes = Matrix::Zero(parameters.size(), 3);
  slopes.block(spread.start, 1, spread.size, 1).setOnes();
  Matrix bend(3, 3);
  double rest = 0;
  for (Index j = columns_.start; j < columns_.end(); ++j) {
    slopes.col(0) = target_.combinations.col(j);
    const double logit = target_.offsets[j] + slopes.col(0).dot(parameters);
    Share share = std::isnan(target_.above)
                      ? share_infected(logit, sigma, *target_.population)
                      : share_above(logit, sigma, target_.above);
    if (settle_ && logit < -boundary_logit && target_.above < 0)
      share = {{}, 1};
    if (target_.affected.size() > 0) {
      slopes.col(2) = target_.affected.col(j);
      const double yes = chance_of(slopes.col(2).dot(parameters));
      const double no = chance_of(-slopes.col(2).dot(parameters));
      share = {share.part * chain(Jet<3>::variable(0, 2), yes, yes * no,
                                  yes * no * (no - yes)),
               no + yes * share.rest};
    }
    const double weight = target_.weights.size() > 0 ? target_.weights[j] : 1;
    const auto& second = share.part.second;
    bend << second[0], second[1], second[3], second[1], second[2], second[4],
        second[3], second[4], second[5];
    rest += weight * share.rest;
    out.value += weight * share.part.value;
    out.gradient +=
        weight * slopes.lazyProduct(VectorView(share.part.first.data(), 3));
    out.hessian += Matrix(slopes.lazyProduct(weight * bend))
                       .lazyProduct(slopes.transpose());
  }
  // The chain rule, from the share to its logit.
  const double part = std::max(out.value, 1e-140);
  rest = std::max(rest, 1e-140);
  out.value = std::log(part / rest);
  out.gradient /= part * rest;
  out.hessian =
      out.hessian / (part * rest) +
      ((part - rest) * out.gradient).lazyProduct(out.gradient.transpose());
}

}  // namespace hiddenherd
