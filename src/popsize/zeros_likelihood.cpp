// Each of z observed zeros is an affected holding with its own chance h. The
// log-probability that f0 of them are is taken as its saddlepoint exponent,
//
//   min over s of sum(log(1 - h + h e^s)) - s f0,
//
// plus the constant that makes it exactly binomial when the h are equal. Zeros
// that lack a covariate are taken to be like the others.
#include <cmath>

#include "numeric/gamma.h"
#include "numeric/roots.h"
#include "popsize/full_likelihood.h"

namespace hiddenherd {
namespace {

class ZerosLikelihood final : public FullLikelihood {
 public:
  explicit ZerosLikelihood(const Analysis& analysis)
      : FullLikelihood(analysis),
        complete_((table().count.array() == 0).select(weight(), 0).sum()),
        zeros_(complete_ + analysis.incomplete.sum()) {}

  [[nodiscard]] double most() const override { return zeros_; }

 private:
  double add_hidden(const double wanted, const Vector& each,
                    const Vector& parameters, Evaluation& out) override {
    const double hidden = std::clamp(wanted, 1e-9, zeros_ * (1 - 1e-9));
    const double scale = zeros_ / complete_;
    const auto h = each.array();
    const auto excess = [&](const double s) {
      const double tilt = std::exp(s);
      return scale * (weight().array() * h * tilt / (1 - h + h * tilt)).sum() -
             hidden;
    };
    const double first = excess(0);
    const double s =
        find_crossing(excess, 0, first, 1, first > 0 ? -200 : 200, 1e-12).at;
    const double tilt = std::exp(s);
    const Vector pull = add_rows(parameters, out, [&](const double chance) {
      const double total = 1 - chance + chance * tilt;
      const double slope = (tilt - 1) / total;
      return RowTerm{scale * Jet<1>{std::log(total), {slope}, {-slope * slope}},
                     scale * tilt / (total * total)};
    });
    const double spread = scale * (weight().array() * h * (1 - h) * tilt /
                                   (1 - h + h * tilt).square())
                                      .sum();
    out.hessian -= (pull / spread).lazyProduct(pull.transpose());
    const double free = zeros_ - hidden;
    out.value += log_gamma(zeros_ + 1) - log_gamma(hidden + 1) -
                 log_gamma(free + 1) +
                 hidden * (std::log(hidden / zeros_) - s) +
                 free * std::log(free / zeros_);
    return log_gamma_with_derivatives(free + 1).first[0] -
           log_gamma_with_derivatives(hidden + 1).first[0] +
           std::log(hidden / free) - s;
  }

  double complete_;
  double zeros_;
};

}  // namespace

std::unique_ptr<FullLikelihood> zeros_likelihood(const Analysis& analysis) {
  return std::make_unique<ZerosLikelihood>(analysis);
}

}  // namespace hiddenherd
