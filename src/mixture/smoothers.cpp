#include "mixture/smoothers.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace hiddenherd {
namespace {

// A rate this small is a boundary, and hides any number.
double hidden_at(const double rate) {
  return rate < 1e-14 ? infinity : 1 / std::expm1(rate);
}

// Passes everything but h to another model.
class Smoother : public CountModel {
 public:
  explicit Smoother(const ModelSpec& spec)
      : CountModel(spec), base_(make_model(spec)) {}

  [[nodiscard]] std::size_t predictors() const final {
    return base_->predictors();
  }
  [[nodiscard]] double lowest() const final { return 1; }
  [[nodiscard]] bool in_likelihood(double /*y*/) const final { return true; }
  [[nodiscard]] bool stands_for_hidden(double /*y*/) const final {
    return true;
  }
  [[nodiscard]] bool smooths() const final { return true; }

  void log_likelihood(const RowBlock& rows, TermBlock& out) const final {
    fill(Quantity::log_likelihood, rows, out);
  }
  void hidden(const RowBlock& rows, TermBlock& out) const final {
    fill(Quantity::hidden, rows, out);
  }

  [[nodiscard]] Term quantity(const Quantity which, const Predictors& eta,
                              const double y, const bool open) const final {
    return which == Quantity::hidden ? Term{own_hidden(eta, y, open)}
                                     : other(which, eta, y, open);
  }

  [[nodiscard]] double variance(const Predictors& eta) const override {
    return base_->variance(eta);
  }
  double draw(const Predictors& eta, Random& random) const override {
    return base_->draw(eta, random);
  }

 protected:
  [[nodiscard]] virtual double own_hidden(const Predictors& eta, double y,
                                          bool open) const = 0;

  [[nodiscard]] virtual Term other(const Quantity which, const Predictors& eta,
                                   const double y, const bool open) const {
    return base_->quantity(which, eta, y, open);
  }

  [[nodiscard]] const CountModel& base() const { return *base_; }

 private:
  void fill(const Quantity which, const RowBlock& rows, TermBlock& out) const {
    const std::size_t size = predictors();
    for (std::size_t i = 0; i < rows.size; ++i) {
      Predictors eta{};
      for (std::size_t k = 0; k < size; ++k) eta[k] = rows.predictor[k][i];
      out.set(i, rows.weight[i] > 0
                     ? quantity(which, eta, rows.count[i], rows.open[i])
                     : Term{});
    }
  }

  std::unique_ptr<const CountModel> base_;
};

class MixtureModel final : public Smoother {
 public:
  MixtureModel(Mixing mixing, const bool smoothed)
      : Smoother({}), mixing_(std::move(mixing)), smoothed_(smoothed) {}

  [[nodiscard]] double variance(const Predictors& eta) const override {
    const double mean =
        std::exp(other(Quantity::log_mean, eta, 0, false).value);
    double out = 0;
    for (Index k = 0; k < mixing_.size(); ++k) {
      const double own = std::exp(
          base().quantity(Quantity::log_mean, shifted(eta, k), 0, false).value);
      out += mixing_.weight[k] *
             (base().variance(shifted(eta, k)) + (own - mean) * (own - mean));
    }
    return out;
  }

  double draw(const Predictors& eta, Random& random) const override {
    double left = random.uniform();
    Index k = 0;
    while (k + 1 < mixing_.size() && (left -= mixing_.weight[k]) > 0) ++k;
    return base().draw(shifted(eta, k), random);
  }

 private:
  [[nodiscard]] Predictors shifted(const Predictors& eta, const Index k) const {
    return {eta[0] + mixing_.log_rate[k], 0, 0};
  }

  // The log of the weighted mean of exp(sign times the components' quantity).
  [[nodiscard]] Term log_average(const Quantity which, const Predictors& eta,
                                 const double y, const bool open,
                                 const double sign) const {
    Term sum{};
    for (Index k = 0; k < mixing_.size(); ++k) {
      const Term own = sign * base().quantity(which, shifted(eta, k), y, open) +
                       std::log(mixing_.weight[k]);
      sum = k == 0 || sum.value == -infinity ? own : log_sum(sum, own);
    }
    return sum;
  }

  [[nodiscard]] Term other(const Quantity which, const Predictors& eta,
                           const double y, const bool open) const override {
    if (which != Quantity::logit_detection && which != Quantity::log_rate)
      return log_average(which, eta, y, open, 1);
    const Term log_hidden =
        log_average(Quantity::logit_detection, eta, y, open, -1);
    if (which == Quantity::logit_detection) return -1.0 * log_hidden;
    return log_average(Quantity::log_mean, eta, y, open, 1) -
           softplus(log_hidden);
  }

  [[nodiscard]] double own_hidden(const Predictors& eta, const double y,
                                  const bool open) const override {
    double top = -infinity;
    double total = 0;
    double sum = 0;
    for (Index k = 0; k < mixing_.size(); ++k) {
      const double log_rate = eta[0] + mixing_.log_rate[k];
      const double own = kernel(log_rate, y, open).value;
      const double shrink = own > top ? quick_exp(top - own) : 1;
      top = std::max(top, own);
      const double share = mixing_.weight[k] * quick_exp(own - top);
      const double rate = quick_exp(bounded(log_rate));
      total = total * shrink + share;
      // A rate of zero gives only ones.
      const double value = smoothed_               ? rate
                           : y > 1 && rate < 1e-14 ? 0
                                                   : hidden_at(rate);
      sum = (shrink > 0 ? sum * shrink : 0) + (share > 0 ? share * value : 0);
    }
    return smoothed_ ? hidden_at(sum / total) : sum / total;
  }

  Mixing mixing_;
  bool smoothed_;
};

class GammaSmoother final : public Smoother {
 public:
  using Smoother::Smoother;

 private:
  // The mean rate is (y + 1) P(y + 1) / P(y), and for an open class the sum of
  // those numerators over that of the denominators.
  [[nodiscard]] double own_hidden(const Predictors& eta, const double y,
                                  const bool open) const override {
    const double own = other(Quantity::log_likelihood, eta, y, open).value;
    const auto next = [&](const Quantity which) {
      return std::exp(other(which, eta, y + 1, false).value - own);
    };
    double rate = (y + 1) * next(Quantity::log_probability);
    if (open) {
      const Family family = spec().family;
      const double spread =
          family == Family::poisson
              ? 0
              : std::exp(eta[0] - (family == Family::negbin ? eta[1] : 0));
      rate =
          rate * (1 + spread) + std::exp(eta[0]) * next(Quantity::log_at_least);
    }
    // Separation leaves a rate near 1e-10, not on the boundary.
    return rate < 1e-7 ? infinity : hidden_at(rate);
  }
};

class RobbinsSmoother final : public Smoother {
 public:
  RobbinsSmoother(const CountTable& table, const Vector& weight)
      : Smoother({}) {
    for (Index row = 0; row < table.rows; ++row) {
      if (!(weight[row] > 0)) continue;
      holdings_[table.count[row]] += weight[row];
      if (table.open[row])
        first_open_ = std::min(first_open_, table.count[row]);
    }
  }

 private:
  [[nodiscard]] double own_hidden(const Predictors& /*eta*/, const double y,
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

std::unique_ptr<const CountModel> mixture_model(const Mixing& mixing,
                                                const bool smoothed) {
  return std::make_unique<const MixtureModel>(mixing, smoothed);
}

std::unique_ptr<const CountModel> gamma_smoother(const ModelSpec& spec) {
  return std::make_unique<const GammaSmoother>(spec);
}

std::unique_ptr<const CountModel> robbins_smoother(const CountTable& table,
                                                   const Vector& weight) {
  return std::make_unique<const RobbinsSmoother>(table, weight);
}

}  // namespace hiddenherd
