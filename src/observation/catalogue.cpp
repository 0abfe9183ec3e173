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

template <template <class> class Holdings>
Model compose(const Extras& extras = {}) {
  return std::make_shared<const ComposedModel<Holdings>>(extras);
}

template <template <class> class Base>
struct Ways {
  template <class R>
  using Positive = Truncated<Base<R>>;
  template <class R>
  using Repeated = Truncated<Base<R>, 2>;
  template <class R>
  using Zeros = ZeroInflated<Base<R>>;
  template <class R>
  using OnesObserved = OneInflated<Base<R>, Among::observed>;
  template <class R>
  using OnesPopulation = OneInflated<Base<R>, Among::population>;
};

// Every way of observing a distribution, unless `own` has its own version.
template <template <class> class Base>
Records<Model> observe(Records<Model> own = {}) {
  using Of = Ways<Base>;
  own.insert(
      {{"truncated", compose<Of::template Positive>()},
       {"ones_excluded", compose<Of::template Repeated>()},
       {"zero_inflated", compose<Of::template Zeros>()},
       {"one_inflated_observed", compose<Of::template OnesObserved>()},
       {"one_inflated_population", compose<Of::template OnesPopulation>()}});
  return own;
}

Jet<1> logistic_information(const Predictors& eta) {
  const Jet<1> logit = Poisson<>::predictor(eta, 0);
  return logit - 2.0 * softplus(logit);
}

// The zero-truncated Poisson's variance, mu P(Y >= 2) / P(Y >= 1)^2.
Jet<1> poisson_information(const Predictors& eta) {
  const Poisson<> base(eta);
  return base.log_mean() + log_tail(base, 2) - 2.0 * log_tail(base, 1);
}

Records<Model> poisson_models() {
  return observe<Poisson>(
      {{"truncated",
        compose<Ways<Poisson>::Positive>(
            {poisson_likelihood, poisson_hidden, poisson_information})},
       {"zelterman", compose<Zelterman>({local_likelihood, zelterman_hidden,
                                         logistic_information})},
       {"chao",
        compose<Chao>({local_likelihood, nullptr, logistic_information})}});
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
