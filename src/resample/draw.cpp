#include "resample/draw.h"

#include <algorithm>
#include <cmath>

#include "numeric/random.h"

namespace hiddenherd {
namespace {

void draw_singly(const CountModel& model, const Predictors& eta,
                 const double holdings, const double open_from, Random& random,
                 Frequencies& out) {
  Frequencies drawn;
  for (auto left = static_cast<std::ptrdiff_t>(holdings); left > 0; --left) {
    drawn.push_back(count_class(model.draw(eta, random), 1, open_from));
  }
  drawn = tabulate(std::move(drawn), not_a_number);
  out.insert(out.end(), drawn.begin(), drawn.end());
}

// Each count takes a binomial share of the holdings that have no smaller one.
void draw_by_class(const CountModel& model, const Predictors& eta,
                   double holdings, const double open_from, Random& random,
                   Frequencies& out) {
  double at_least = 1;
  double exact_at = 1;
  double y = model.traits.fitted.least;
  while (holdings > 0) {
    // Running subtraction loses digits as the tail shrinks.
    if (at_least < 1e-4 * exact_at) {
      exact_at = at_least = model.natural(Quantity::log_at_least, eta, y);
    }
    const double mass = model.natural(Quantity::log_probability, eta, y);
    const bool last = y >= open_from || !(mass < at_least);
    const double taken =
        last ? holdings : random.binomial(holdings, mass / at_least);
    if (taken > 0) out.push_back(count_class(y, taken, open_from));
    holdings -= taken;
    at_least -= mass;
    y += 1;
  }
}

}  // namespace

void draw_classes(const CountModel& model, const Predictors& eta,
                  const double holdings, const double open_from, Random& random,
                  Frequencies& out) {
  const auto reach = [&] {
    return model.natural(Quantity::log_mean, eta, 0) +
           10 * std::sqrt(std::max(model.variance(eta), 0.0));
  };
  if (holdings > 32 && holdings > 2 * reach()) {
    draw_by_class(model, eta, holdings, open_from, random, out);
  } else {
    draw_singly(model, eta, holdings, open_from, random, out);
  }
}

}  // namespace hiddenherd
