// The likelihood of the parameters together with the number hidden.
#ifndef HIDDENHERD_COUNTS_FULL_LIKELIHOOD_H
#define HIDDENHERD_COUNTS_FULL_LIKELIHOOD_H

#include "counts/likelihood.h"
#include "counts/refit.h"

namespace hiddenherd {

// The empirical likelihood, in which the observed holdings' covariates have
// free masses r_i that sum to one. With H = sum(r h), the odds of being hidden,
// and f0 hidden among N,
//
//   l = log C(N, n) + f0 log H - N log(1 + H) + sum(log r) + the fit's own l.
//
// The best masses are 1 / (n_c + lambda (h - H)) with
// lambda = N / (1 + H) - f0 / H, which leaves one equation for H. Without
// covariates H = h, and this is the ordinary full likelihood. Holdings that
// lack a covariate count in n but not in n_c.
class FullLikelihood : public Likelihood {
 public:
  explicit FullLikelihood(const Analysis& analysis);

  void set_hidden(const double hidden) { hidden_ = hidden; }
  void evaluate(const Vector& parameters, Evaluation& out) override;

  // The derivative in the number hidden, at the last point evaluated.
  [[nodiscard]] double slope() const { return slope_; }

 private:
  [[nodiscard]] double multiplier(double odds) const;
  [[nodiscard]] double multiplier_slope(double odds) const;
  [[nodiscard]] double solve_odds() const;

  double complete_;
  double observed_;
  double hidden_ = 0;
  double slope_ = 0;
  Vector each_;
};

}  // namespace hiddenherd

#endif
