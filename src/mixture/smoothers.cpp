#include "mixture/smoothers.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "mixture/smoother_base.h"

namespace hiddenherd {
namespace {

class GammaSmoother final : public Smoother {
 public:
  using Smoother::Smoother;

 private:
  // The mean rate is (y + 1) P(y + 1) / P(y), and for an open class the sum of
  // those numerators over that of the denominators.
  [[nodiscard]] double hidden_for_count(const Predictors& eta, const double y,
                                        const bool open) const override {
    const double own = other(Quantity::log_likelihood, eta, y, open).value;
    const auto next = [&](const Quantity which) {
      return std::exp(other(which, eta, y + 1, false).value - own);
    };
    double rate = (y + 1) * next(Quantity::log_probability);
    if (open) {
      // mu / theta, from E[Y (Y - 1)] / E[Y], which truncation leaves alone.
      const double mean = base().natural(Quantity::log_mean, eta, 0);
      const double spread = variance(eta) / mean + mean - 1 - std::exp(eta[0]);
      rate =
          rate * (1 + spread) + std::exp(eta[0]) * next(Quantity::log_at_least);
    }
    // Separation leaves a rate near 1e-10, not on the boundary.
    return rate < 1e-7 ? infinity : hidden_at(rate);
  }
};

class RobbinsSmoother final : public Smoother {
 public:
  RobbinsSmoother(const CountTable& table, const Vector& weight) {
    for (Index row = 0; row < table.rows; ++row) {
      if (!(weight[row] > 0)) continue;
      holdings_[table.count[row]] += weight[row];
      if (table.open[row])
        first_open_ = std::min(first_open_, table.count[row]);
    }
  }

 private:
  [[nodiscard]] double hidden_for_count(const Predictors& /*eta*/,
                                        const double y,
                                        bool /*open*/) const override {
    const auto own = holdings_.find(y);
    const auto next = holdings_.find(y + 1);
    if (y + 1 >= first_open_ || own == holdings_.end() ||
        next == holdings_.end())
      return 0;
    return hidden_at((y + 1) * next->second / own->second);
  }

  std::map<double, double> holdings_;
  double first_open_ = infinity;
};

}  // namespace

Model gamma_smoother(const Model& model) {
  return std::make_shared<const GammaSmoother>(model);
}

Model robbins_smoother(const CountTable& table, const Vector& weight) {
  return std::make_shared<const RobbinsSmoother>(table, weight);
}

}  // namespace hiddenherd
