// The middle of a survey's three parts: the chance that a sampling unit is
// infected, given the prevalence at birth in its herd.
#pragma once

#include <algorithm>

#include "numeric/algebra.h"
#include "numeric/log_space.h"

namespace hiddenherd {

// A logit this far out stands for a chance of exactly 0 or 1. Keeping it finite
// spares every sum its special cases, at an error of 1e-43.
inline constexpr double certain_logit = 100;

inline double bounded_logit(const double logit) {
  return std::clamp(logit, -certain_logit, certain_logit);
}

inline double odds_of(const double logit) {
  return quick_exp(bounded_logit(logit));
}

inline double chance_of(const double logit) {
  return 1 / (1 + odds_of(-logit));
}

inline double logit_of(const double chance) {
  return bounded_logit(std::log(chance) - std::log1p(-chance));
}

// A chance of infection P as odds, and the first two derivatives of logit P in
// logit b, where b is the prevalence at birth.
struct Prevalence {
  double odds;
  double slope;
  double curvature;

  [[nodiscard]] double chance() const { return odds / (1 + odds); }
};

// The kinds of sampling unit. Each is an age class, given as a quadrature rule:
// kind j has the nodes from start[j] up to start[j + 1], and at each node the
// chance S that an infected animal has not yet fallen ill.
struct Units {
  IntegersView start;
  VectorView survival;
  VectorView weight;
  // The animals that each kind of unit pools, if any kind pools several.
  Vector pool{};

  [[nodiscard]] Prevalence prevalence(const Index j,
                                      const double birth_odds) const {
    const Prevalence animal = class_mean(j, birth_odds);
    if (pool.size() == 0 || animal.odds < 1e-100) return animal;
    // A pool of k animals is clear with the chance (1 - P)^k.
    const Jet<1> log_clear = -pool[j] * softplus(Jet<1>{std::log(animal.odds),
                                                        {animal.slope},
                                                        {animal.curvature}});
    const Jet<1> logit = log_complement(log_clear) - log_clear;
    return {odds_of(logit.value), logit.first[0], logit.second[0]};
  }

  // The mean over a class of p = b S / (1 - b + b S). With q = 1 - p, the
  // derivatives of p in logit b are p q and p q (q - p). Their means are those
  // of P, and logit P has the slope P' / (P (1 - P)).
  [[nodiscard]] Prevalence class_mean(const Index j,
                                      const double birth_odds) const {
    if (start[j + 1] - start[j] == 1)
      return {birth_odds * survival[start[j]], 1, 0};
    double infected = 0;
    double clear = 0;
    double first = 0;
    double second = 0;
    for (Index k = start[j]; k < start[j + 1]; ++k) {
      const double odds = birth_odds * survival[k];
      const double q = 1 / (1 + odds);
      const double p = odds * q;
      infected += weight[k] * p;
      clear += weight[k] * q;
      first += weight[k] * p * q;
      second += weight[k] * p * q * (q - p);
    }
    if (infected == 0) return {0, 1, 0};
    const double slope = first / (infected * clear);
    return {infected / clear, slope,
            second / (infected * clear) - slope * slope * (clear - infected)};
  }
};

}  // namespace hiddenherd
