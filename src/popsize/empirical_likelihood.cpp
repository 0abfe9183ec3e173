// The observed holdings' covariates have free masses r_i that sum to one. With
// H = sum(r h), the odds of being hidden, and f0 hidden among N,
//
//   l = log C(N, n) + f0 log H - N log(1 + H) + sum(log r) + the fit's own l.
//
// The best masses are 1 / (n_c + lambda (h - H)) with
// lambda = N / (1 + H) - f0 / H, which leaves one equation for H. Without
// covariates H = h, and this is the ordinary full likelihood. Holdings that
// lack a covariate count in n but not in n_c.
#include <cmath>

#include "numeric/gamma.h"
#include "popsize/full_likelihood.h"

namespace hiddenherd {
namespace {

class EmpiricalLikelihood final : public FullLikelihood {
 public:
  explicit EmpiricalLikelihood(const Analysis& analysis)
      : FullLikelihood(analysis),
        complete_(analysis.table.weight.sum()),
        observed_(complete_ + analysis.incomplete.sum()) {}

 private:
  double add_hidden(const double hidden, const Vector& each,
                    const Vector& parameters, Evaluation& out) override {
    const double odds = solve_odds(hidden, each);
    const double lambda = multiplier(hidden, odds);
    const Vector pull = add_rows(parameters, out, [&](const double h) {
      const double mass = 1 / (complete_ + lambda * (h - odds));
      const double slope = -lambda * mass;
      return RowTerm{{-std::log1p(lambda * (h - odds) / complete_),
                      {slope},
                      {slope * slope}},
                     mass * mass};
    });
    // H and lambda move with the parameters: the Schur complement of their own
    // second derivatives.
    const auto gap = each.array() - odds;
    const auto share = weight().array() / (complete_ + lambda * gap).square();
    const double square = lambda * lambda;
    const double in_odds =
        square * share.sum() - multiplier_slope(hidden, odds);
    const double in_both = complete_ * share.sum();
    const double in_lambda = (share * gap.square()).sum();
    const double coupling =
        (square * square * in_lambda - 2 * square * complete_ * in_both +
         complete_ * complete_ * in_odds) /
        (in_odds * in_lambda - in_both * in_both);
    out.hessian -= (coupling * pull).lazyProduct(pull.transpose());
    const Jet<1> rising = log_rising(hidden + 1, observed_);
    out.value += observed_ * std::log((hidden + 1) / (1 + odds)) +
                 rising.value - hidden * std::log1p(1 / odds);
    return (observed_ + rising.first[0]) / (hidden + 1) - std::log1p(1 / odds);
  }

  [[nodiscard]] double multiplier(const double hidden,
                                  const double odds) const {
    return (observed_ * odds - hidden) / (odds * (1 + odds));
  }

  [[nodiscard]] double multiplier_slope(const double hidden,
                                        const double odds) const {
    const double product = odds * (1 + odds);
    return (hidden * (1 + 2 * odds) - observed_ * odds * odds) /
           (product * product);
  }

  // The root lies between the mean of h and f0 / n. Newton's method finds it,
  // bisecting wherever a mass would be negative.
  [[nodiscard]] double solve_odds(const double hidden,
                                  const Vector& each) const {
    double odds = weight().dot(each) / complete_;
    double low = std::min(odds, hidden / observed_);
    double high = std::max(odds, hidden / observed_);
    const double least = each.minCoeff();
    const double greatest = each.maxCoeff();
    for (int iteration = 0; iteration < 200; ++iteration) {
      const double lambda = multiplier(hidden, odds);
      double balance = -lambda;
      double next = not_a_number;
      if (complete_ + lambda * ((lambda > 0 ? least : greatest) - odds) > 0) {
        const auto gap = each.array() - odds;
        const auto mass = (complete_ + lambda * gap).inverse();
        balance = (weight().array() * gap * mass).sum();
        const double fall =
            (weight().array() * mass.square() *
             (complete_ + multiplier_slope(hidden, odds) * gap.square()))
                .sum();
        next = odds + balance / fall;
        if (std::abs(next - odds) <= 1e-13 * odds) return odds;
      }
      (balance > 0 ? low : high) = odds;
      if (high - low <= 1e-14 * high) break;
      odds = next > low && next < high ? next : std::sqrt(low * high);
    }
    return odds;
  }

  double complete_;
  double observed_;
};

}  // namespace

std::unique_ptr<FullLikelihood> empirical_likelihood(const Analysis& analysis) {
  return std::make_unique<EmpiricalLikelihood>(analysis);
}

}  // namespace hiddenherd
