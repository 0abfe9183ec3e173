#include "mixture/mixture_likelihood.h"

#include <algorithm>

#include "regression/blocks.h"

namespace hiddenherd {

Vector to_point(const Mixing& mixing) {
  const Index size = mixing.size();
  const Index slopes = mixing.parameters.size() - 1;
  Vector point(2 * size - 1 + slopes);
  point.head(size) = mixing.log_rate;
  point.segment(size, slopes) = mixing.parameters.tail(slopes);
  point.tail(size - 1) =
      (mixing.weight.tail(size - 1) / mixing.weight[0]).array().log();
  return point;
}

Mixing from_point(const Vector& point, const Index columns) {
  const Index size = (point.size() - columns) / 2 + 1;
  Mixing out{point.head(size), Vector::Zero(size), Vector::Zero(columns)};
  out.parameters.tail(columns - 1) = point.segment(size, columns - 1);
  out.weight.tail(size - 1) = point.tail(size - 1);
  out.weight = (out.weight.array() - out.weight.maxCoeff()).max(-600).exp();
  out.weight /= out.weight.sum();
  return out;
}

// A holding's log-likelihood is l = log sum exp(a_k), where a_k is the log of
// component k's weight times its chance of the count. With the posterior shares
// s_k = exp(a_k - l), the gradient is g = sum s_k a_k', and the Hessian is
// sum s_k (a_k'' + a_k' a_k'^T) - g g^T. The log of the weights' normalising
// sum is the same for every holding, so its derivatives are added last.
HIDDENHERD_FLATTEN void MixtureLikelihood::evaluate(const Vector& point,
                                                    Evaluation& out) {
  const Index slopes = table_.design.cols() - 1;
  const Mixing mixing = from_point(point, slopes + 1);
  const Index size = mixing.size();
  // Component k's log odds are at odds + k, for k from 1.
  const Index odds = size + slopes - 1;
  const Vector shift = row_shifts(table_, mixing.parameters);
  const Vector log_weight = mixing.weight.array().log();
  out.reset(point.size());
  Matrix& hessian = out.hessian;
  Vector share(size);
  Vector first(size);
  Vector second(size);
  Vector mean(point.size());
  double holdings = 0;
  for (Index row = 0; row < table_.rows; ++row) {
    const double w = weight_[row];
    if (!(w > 0)) continue;
    for (Index k = 0; k < size; ++k) {
      const Jet<1> term = kernel(shift[row] + mixing.log_rate[k],
                                 table_.count[row], table_.open[row]);
      share[k] = term.value + log_weight[k];
      first[k] = term.first[0];
      second[k] = term.second[0] + first[k] * first[k];
    }
    const double top = share.maxCoeff();
    for (Index k = 0; k < size; ++k) share[k] = quick_exp(share[k] - top);
    const double total = share.sum();
    share *= 1 / total;
    holdings += w;
    out.value += w * (top + quick_log(total));
    const auto x = table_.design.row(row).tail(slopes);
    mean.head(size) = share.cwiseProduct(first);
    const double slope = mean.head(size).sum();
    for (Index j = 0; j < slopes; ++j) mean[size + j] = slope * x[j];
    mean.tail(size - 1) = share.tail(size - 1);
    out.gradient += w * mean;
    // Only the lower triangle, until the end.
    for (Index a = 0; a < mean.size(); ++a) {
      const double scaled = w * mean[a];
      for (Index b = a; b < mean.size(); ++b) hessian(b, a) -= scaled * mean[b];
    }
    for (Index k = 0; k < size; ++k) {
      const double bend = w * share[k] * second[k];
      hessian(k, k) += bend;
      for (Index j = 0; j < slopes; ++j) hessian(size + j, k) += bend * x[j];
      if (k == 0) continue;
      hessian(odds + k, k) += w * mean[k];
      hessian(odds + k, odds + k) += w * share[k];
      for (Index j = 0; j < slopes; ++j)
        hessian(odds + k, size + j) += w * mean[k] * x[j];
    }
    const double bend = w * share.dot(second);
    for (Index a = 0; a < slopes; ++a) {
      for (Index b = a; b < slopes; ++b)
        hessian(size + b, size + a) += bend * x[a] * x[b];
    }
  }
  const auto others = mixing.weight.tail(size - 1);
  out.gradient.tail(size - 1) -= holdings * others;
  hessian.bottomRightCorner(size - 1, size - 1) +=
      (holdings * others).lazyProduct(others.transpose());
  hessian.diagonal().tail(size - 1) -= holdings * others;
  for (Index a = 0; a < mean.size(); ++a) {
    for (Index b = 0; b < a; ++b) hessian(b, a) = hessian(a, b);
  }
}

double MixtureLikelihood::step_length(const Vector& step) const {
  const Index columns = table_.design.cols();
  const double largest = step.cwiseAbs().maxCoeff();
  if (columns == 1) return largest;
  return std::max(largest,
                  largest_change(table_, from_point(step, columns).parameters));
}

}  // namespace hiddenherd
