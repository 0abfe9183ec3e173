#pragma once

#include <algorithm>
#include <cmath>

#include "numeric/elementary.h"
#include "numeric/newton.h"

namespace hiddenherd {

// The log of a likelihood that is a sum over something unseen, built from the
// logs of its terms. With each term weighted by its share of the sum, the
// gradient is the terms' mean gradient, and the Hessian is their mean Hessian
// plus the covariance of their gradients (Louis 1982, Journal of the Royal
// Statistical Society B).
class LogSum {
 public:
  void clear() {
    peak_ = -infinity;
    total_ = 0;
    moments_.setZero();
  }

  // Adds the term in which the unseen thing has this value, and returns the
  // term's size relative to the greatest so far. The term's gradient is spoilt.
  double add(Evaluation& term, const double unseen = 0) {
    if (total_ == 0) {
      sums_.reset(term.gradient.size());
      // Gradients are summed about the first, which spares the covariance a
      // difference of large numbers.
      centre_ = term.gradient;
    }
    if (term.value > peak_) {
      const double scale = quick_exp(std::max(peak_ - term.value, -700.0));
      total_ *= scale;
      moments_ *= scale;
      sums_.gradient *= scale;
      sums_.hessian *= scale;
      peak_ = term.value;
    }
    const double share = quick_exp(std::max(term.value - peak_, -700.0));
    total_ += share;
    moments_ += share * Eigen::Array2d(unseen, unseen * unseen);
    term.gradient -= centre_;
    sums_.gradient += share * term.gradient;
    sums_.hessian +=
        share *
        (term.hessian + term.gradient.lazyProduct(term.gradient.transpose()));
    return share;
  }

  // The log of the sum times `factor`, with its derivatives.
  void finish(const double factor, Evaluation& out) const {
    out.value = peak_ + std::log(total_ * factor);
    out.gradient = sums_.gradient / total_;
    out.hessian = sums_.hessian / total_ -
                  out.gradient.lazyProduct(out.gradient.transpose());
    out.gradient += centre_;
  }

  // The log of the greatest term.
  [[nodiscard]] double peak() const { return peak_; }

  // The moments of the unseen thing, given the data.
  [[nodiscard]] double mean() const { return moments_[0] / total_; }
  [[nodiscard]] double variance() const {
    return moments_[1] / total_ - mean() * mean();
  }

 private:
  double peak_ = -infinity;
  double total_ = 0;
  Eigen::Array2d moments_{0, 0};
  Evaluation sums_;
  Vector centre_;
};

}  // namespace hiddenherd
