#include "observation/catalogue.h"

#include "distributions/binomial.h"
#include "distributions/geometric.h"
#include "distributions/negative_binomial.h"
#include "numeric/lookup.h"
#include "observation/composed_model.h"
#include "observation/local.h"
#include "observation/one_inflated.h"
#include "observation/zero_inflated.h"

namespace hiddenherd {
namespace {

template <class Holding>
Model compose(const Extras& extras = {}) {
  return std::make_shared<const ComposedModel<Holding>>(extras);
}

// Every way of observing a distribution, unless `own` has its own version.
template <class Base>
Records<Model> observe(Records<Model> own = {}) {
  own.insert(
      {{"truncated", compose<Truncated<Base>>()},
       {"ones_excluded", compose<Truncated<Base, 2>>()},
       {"zero_inflated", compose<ZeroInflated<Base>>()},
       {"one_inflated_observed", compose<OneInflated<Base, Among::observed>>()},
       {"one_inflated_population",
        compose<OneInflated<Base, Among::population>>()}});
  return own;
}

Jet<1> logistic_information(const Predictors& eta) {
  const Jet<1> logit = Poisson::predictor(eta, 0);
  return logit - 2.0 * softplus(logit);
}

// The zero-truncated Poisson's variance, mu P(Y >= 2) / P(Y >= 1)^2.
Jet<1> poisson_information(const Predictors& eta) {
  const Poisson base(eta);
  return base.log_mean() + log_tail(base, 2) - 2.0 * log_tail(base, 1);
}

Records<Model> poisson_models() {
  return observe<Poisson>(
      {{"truncated",
        compose<Truncated<Poisson>>(
            {poisson_likelihood, poisson_hidden, poisson_information})},
       {"zelterman", compose<Zelterman>({local_likelihood, zelterman_hidden,
                                         logistic_information})},
       {"chao",
        compose<Chao>({local_likelihood, chao_hidden, logistic_information})}});
}

}  // namespace

Model find_model(const std::string& observation, const std::string& family) {
  static const Records<Records<Model>> families{
      {"poisson", poisson_models()},
      {"geometric", observe<Geometric>()},
      {"negbin", observe<NegativeBinomial>()},
      {"binomial", observe<Binomial>({{"chao", compose<BinomialChao>()}})},
  };
  return lookup(observation, lookup(family, families));
}

}  // namespace hiddenherd
