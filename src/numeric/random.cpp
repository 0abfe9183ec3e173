#include "numeric/random.h"

#include <algorithm>
#include <cmath>

namespace hiddenherd {
namespace {

// Below this mean, counting up from zero beats splitting the problem.
constexpr double small_mean = 48;

// The SplitMix64 finaliser, which gives neighbouring numbers unrelated seeds.
std::uint64_t scramble(std::uint64_t z) {
  z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9ULL;
  z = (z ^ (z >> 27U)) * 0x94d049bb133111ebULL;
  return z ^ (z >> 31U);
}

}  // namespace

Random::Random(const std::uint64_t seed, const std::uint64_t stream) {
  std::uint64_t position = 4 * stream;
  for (std::uint64_t& word : state_) {
    word = scramble(scramble(seed) + 0x9e3779b97f4a7c15ULL * ++position);
  }
}

// Marsaglia's polar method.
double Random::normal() {
  while (true) {
    const double u = 2 * uniform() - 1;
    const double v = 2 * uniform() - 1;
    const double radius = u * u + v * v;
    if (radius < 1) return u * std::sqrt(-2 * std::log(radius) / radius);
  }
}

// Marsaglia and Tsang (2000), ACM Transactions on Mathematical Software.
double Random::gamma(const double shape) {
  const double d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
  const double factor = shape < 1 ? std::pow(uniform(), 1 / shape) : 1;
  const double c = 1 / std::sqrt(9 * d);
  while (true) {
    const double z = normal();
    const double root = 1 + c * z;
    if (root <= 0) continue;
    const double v = root * root * root;
    const double u = uniform();
    if (u < 1 - 0.0331 * z * z * z * z ||
        std::log(u) < 0.5 * z * z + d * (1 - v + std::log(v))) {
      return factor * d * v;
    }
  }
}

// An order statistic of the trials' uniforms is a beta variate, and settles
// every trial on one side of it (Devroye 1986, chapter 10).
double Random::binomial(double trials, double chance) {
  double successes = 0;
  while (trials * std::min(chance, 1 - chance) > small_mean) {
    const double rank = std::floor(trials * chance);
    const double below = gamma(rank);
    const double cut = below / (below + gamma(trials + 1 - rank));
    if (cut < chance) {
      successes += rank;
      trials -= rank;
      chance = (chance - cut) / (1 - cut);
    } else {
      trials = rank - 1;
      chance /= cut;
    }
  }
  const bool flipped = chance > 0.5;
  const double rare = std::max(flipped ? 1 - chance : chance, 0.0);
  const double odds = rare / (1 - rare);
  double mass = std::exp(trials * std::log1p(-rare));
  double left = uniform() - mass;
  double found = 0;
  while (left > 0 && found < trials && mass > 0) {
    mass *= odds * (trials - found) / (found + 1);
    left -= mass;
    found += 1;
  }
  return successes + (flipped ? trials - found : found);
}

// The time of the k-th event of a Poisson process is a gamma variate.
double Random::poisson(double mean) {
  double events = 0;
  while (mean > small_mean) {
    const double rank = std::floor(0.875 * mean);
    const double time = gamma(rank);
    if (time > mean) return events + binomial(rank - 1, mean / time);
    events += rank;
    mean -= time;
  }
  double mass = std::exp(-mean);
  double left = uniform() - mass;
  double found = 0;
  while (left > 0 && mass > 0) {
    found += 1;
    mass *= mean / found;
    left -= mass;
  }
  return events + found;
}

}  // namespace hiddenherd
