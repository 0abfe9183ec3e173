#pragma once

#include <cmath>
#include <memory>

#include "observation/catalogue.h"

namespace hiddenherd {

// A rate this small is a boundary, and hides any number.
inline double hidden_at(const double rate) {
  return rate < 1e-14 ? infinity : 1 / std::expm1(rate);
}

// Passes everything but h to another model.
class Smoother : public CountModel {
 public:
  explicit Smoother(Model base = find_model())
      : CountModel(base->traits), base_(std::move(base)) {}

  [[nodiscard]] bool smooths() const final { return true; }

  void log_likelihood(const RowBlock& rows, TermBlock& out) const final {
    fill(Quantity::log_likelihood, rows, out);
  }
  void hidden(const RowBlock& rows, TermBlock& out) const final {
    fill(Quantity::hidden, rows, out);
  }

  [[nodiscard]] Term quantity(const Quantity which, const Predictors& eta,
                              const double y, const bool open) const final {
    return which == Quantity::hidden ? Term{hidden_for_count(eta, y, open)}
                                     : other(which, eta, y, open);
  }

  [[nodiscard]] double variance(const Predictors& eta) const override {
    return base_->variance(eta);
  }
  double draw(const Predictors& eta, Random& random) const override {
    return base_->draw(eta, random);
  }

 protected:
  [[nodiscard]] virtual double hidden_for_count(const Predictors& eta, double y,
                                                bool open) const = 0;

  [[nodiscard]] virtual Term other(const Quantity which, const Predictors& eta,
                                   const double y, const bool open) const {
    return base_->quantity(which, eta, y, open);
  }

  [[nodiscard]] const CountModel& base() const { return *base_; }

 private:
  void fill(const Quantity which, const RowBlock& rows, TermBlock& out) const {
    const std::size_t size = traits.predictors;
    for (std::size_t i = 0; i < rows.size; ++i) {
      Predictors eta{};
      for (std::size_t k = 0; k < size; ++k) eta[k] = rows.predictor[k][i];
      out.set(i, rows.weight[i] > 0
                     ? quantity(which, eta, rows.count[i], rows.open[i])
                     : Term{});
    }
  }

  Model base_;
};

}  // namespace hiddenherd
