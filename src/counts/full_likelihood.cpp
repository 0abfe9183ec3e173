#include "counts/full_likelihood.h"

#include <algorithm>
#include <cmath>

#include "numeric/gamma.h"

namespace hiddenherd {

FullLikelihood::FullLikelihood(const Analysis& analysis)
    : Likelihood(analysis.model, analysis.table, analysis.table.weight),
      complete_(analysis.table.weight.sum()),
      observed_(complete_ + analysis.incomplete.sum()),
      each_(analysis.table.rows) {}

double FullLikelihood::multiplier(const double odds) const {
  return (observed_ * odds - hidden_) / (odds * (1 + odds));
}

double FullLikelihood::multiplier_slope(const double odds) const {
  const double product = odds * (1 + odds);
  return (hidden_ * (1 + 2 * odds) - observed_ * odds * odds) /
         (product * product);
}

// The root lies between the mean of h and f0 / n. Newton's method finds it,
// bisecting wherever a mass would be negative.
double FullLikelihood::solve_odds() const {
  double odds = weight().dot(each_) / complete_;
  double low = std::min(odds, hidden_ / observed_);
  double high = std::max(odds, hidden_ / observed_);
  const double least = each_.minCoeff();
  const double most = each_.maxCoeff();
  for (int iteration = 0; iteration < 200; ++iteration) {
    const double lambda = multiplier(odds);
    double balance = -lambda;
    double next = not_a_number;
    if (complete_ + lambda * ((lambda > 0 ? least : most) - odds) > 0) {
      const auto gap = each_.array() - odds;
      const auto mass = (complete_ + lambda * gap).inverse();
      balance = (weight().array() * gap * mass).sum();
      const double fall = (weight().array() * mass.square() *
                           (complete_ + multiplier_slope(odds) * gap.square()))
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

void FullLikelihood::evaluate(const Vector& parameters, Evaluation& out) {
  Likelihood::evaluate(parameters, out);
  TermBlock terms;
  for_each_block(table(), weight(), parameters,
                 [&](const Index start, const RowBlock& block) {
                   model().hidden(block, terms);
                   std::copy_n(terms.value.begin(), block.size,
                               each_.data() + start);
                 });
  const double odds = solve_odds();
  const double lambda = multiplier(odds);
  // Sums over the holdings, of the squared mass times the gradient of h, times
  // one, and times (h - H)^2.
  Vector pull = Vector::Zero(parameters.size());
  double squares = 0;
  double spread = 0;
  for_each_block(
      table(), weight(), parameters,
      [&](const Index start, const RowBlock& block) {
        model().hidden(block, terms);
        for (std::size_t i = 0; i < block.size; ++i) {
          const CountModel::Term h = terms.get(i, table().parts());
          const double gap = h.value - odds;
          const double mass = 1 / (complete_ + lambda * gap);
          const double share = block.weight[i] * mass * mass;
          table().add_gradient(start + static_cast<Index>(i), h, share, pull);
          squares += share;
          spread += share * gap * gap;
          terms.set(i, chain(h, -std::log1p(lambda * gap / complete_),
                             -lambda * mass, lambda * lambda * mass * mass));
        }
        accumulate(table(), weight(), start, terms, out);
      });
  // H and lambda move with the parameters: the Schur complement of their own
  // second derivatives.
  const double square = lambda * lambda;
  const double in_odds = square * squares - multiplier_slope(odds);
  const double in_both = complete_ * squares;
  const double coupling =
      (square * square * spread - 2 * square * complete_ * in_both +
       complete_ * complete_ * in_odds) /
      (in_odds * spread - in_both * in_both);
  out.hessian -= (coupling * pull).lazyProduct(pull.transpose());
  const Jet<1> rising = log_rising(hidden_ + 1, observed_);
  out.value += observed_ * std::log((hidden_ + 1) / (1 + odds)) + rising.value -
               hidden_ * std::log1p(1 / odds);
  slope_ = (observed_ + rising.first[0]) / (hidden_ + 1) - std::log1p(1 / odds);
}

}  // namespace hiddenherd
