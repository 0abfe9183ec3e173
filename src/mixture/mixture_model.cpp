#include <algorithm>
#include <utility>

#include "mixture/smoother_base.h"
#include "mixture/smoothers.h"

namespace hiddenherd {
namespace {

class MixtureModel final : public Smoother {
 public:
  MixtureModel(Mixing mixing, const bool smoothed)
      : mixing_(std::move(mixing)), smoothed_(smoothed) {}

  [[nodiscard]] double variance(const Predictors& eta) const override {
    const double mean = natural(Quantity::log_mean, eta, 0);
    double out = 0;
    for (Index k = 0; k < mixing_.size(); ++k) {
      const double own = base().natural(Quantity::log_mean, shifted(eta, k), 0);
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

  [[nodiscard]] double hidden_for_count(const Predictors& eta, const double y,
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

}  // namespace

Model mixture_model(const Mixing& mixing, const bool smoothed) {
  return std::make_shared<const MixtureModel>(mixing, smoothed);
}

}  // namespace hiddenherd
