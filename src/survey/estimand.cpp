#include "survey/estimand.h"

#include <cmath>

namespace hiddenherd {

Estimand::Estimand(const Target& target, const Index which)
    : target_(target),
      combination_(target.combinations.col(which)),
      offset_(target.offsets[which]) {}

double Estimand::value(const Vector& parameters) const {
  if (linear()) return offset_ + combination_.dot(parameters);
  Evaluation at;
  evaluate(parameters, at);
  return at.value;
}

Vector Estimand::gradient(const Vector& parameters) const {
  if (linear()) return combination_;
  Evaluation at;
  evaluate(parameters, at);
  return at.gradient;
}

void Estimand::evaluate(const Vector& parameters, Evaluation& out) const {
  out.reset(parameters.size());
  out.value = offset_ + combination_.dot(parameters);
  out.gradient = combination_;
  if (!target_.population) return;
  const Index place = target_.spread.start;
  const Jet<1> sigma = herd_sigma(parameters[place]);
  const Jet<2> logit = target_.population->mean_logit(out.value, sigma.value);
  const Vector spread = sigma.first[0] * Vector::Unit(parameters.size(), place);
  out.value = logit.value;
  out.gradient = logit.first[0] * combination_ + logit.first[1] * spread;
  out.hessian = (logit.second[0] * combination_ + logit.second[1] * spread)
                    .lazyProduct(combination_.transpose()) +
                (logit.second[1] * combination_ + logit.second[2] * spread)
                    .lazyProduct(spread.transpose());
  out.hessian(place, place) += logit.first[1] * sigma.second[0];
}

OnLevel::OnLevel(Objective& whole, const Estimand& estimand, const double level)
    : whole_(whole),
      estimand_(estimand),
      level_(level),
      direction_(estimand.combination() /
                 estimand.combination().squaredNorm()) {}

// Newton's method, kept within the moves that are known to bracket the level.
std::optional<Vector> OnLevel::reach(const Vector& point) {
  Limits bracket{-infinity, infinity};
  double longest = 3;
  for (int round = 0; round < 100 && longest < 1000; ++round) {
    Vector moved = point + move_ * direction_;
    estimand_.evaluate(moved, at_level_);
    const double gap = level_ - at_level_.value;
    if (std::abs(gap) < 1e-11 || bracket.upper - bracket.lower < 1e-13)
      return moved;
    (gap > 0 ? bracket.lower : bracket.upper) = move_;
    const double step = gap / at_level_.gradient.dot(direction_);
    const bool short_step = step * gap > 0 && std::abs(step) < longest;
    move_ += short_step ? step : std::copysign(longest, gap);
    if (move_ < bracket.lower || move_ > bracket.upper) {
      move_ = (bracket.lower + bracket.upper) / 2;
    } else if (!short_step) {
      longest *= 1.5;
    }
  }
  move_ = 0;
  return std::nullopt;
}

// The moved point is x + t(x) d, where g(x + t d) is the level. So t has the
// slope -u, with u = g' / (g'd), and the move has the Jacobian J = I - d u'.
// Differentiating the constraint twice gives t'' = -J' g'' J / (g'd). The chain
// rule then gives the gradient J' l', and the Hessian J' (l'' - m g'') J, where
// m = l'd / g'd is Lagrange's multiplier.
void OnLevel::evaluate(const Vector& point, Evaluation& out) {
  const std::optional<Vector> moved = reach(point);
  if (!moved) {
    out.reset(point.size());
    out.value = -infinity;
    return;
  }
  whole_.evaluate(*moved, out);
  const double rise = at_level_.gradient.dot(direction_);
  const double pull = out.gradient.dot(direction_);
  const Vector u = at_level_.gradient / rise;
  out.gradient -= pull * u;
  out.hessian -= pull / rise * at_level_.hessian;
  const Vector across = out.hessian.lazyProduct(direction_);
  out.hessian +=
      (across.dot(direction_) * u - across).lazyProduct(u.transpose()) -
      u.lazyProduct(across.transpose());
}

}  // namespace hiddenherd
