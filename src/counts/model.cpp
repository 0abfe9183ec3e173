#include "counts/composed_model.h"
#include "counts/geometric.h"
#include "counts/local.h"
#include "counts/negative_binomial.h"
#include "counts/one_inflated.h"
#include "counts/packed.h"
#include "counts/poisson.h"
#include "counts/truncated.h"
#include "counts/zero_inflated.h"

namespace hiddenherd {
namespace {

template <class Holding>
std::unique_ptr<const CountModel> compose(const ModelSpec& spec) {
  return std::make_unique<const ComposedModel<Holding>>(spec);
}

template <class Holding, PackedTerms Likelihood, PackedTerms Hidden>
std::unique_ptr<const CountModel> compose_packed(const ModelSpec& spec) {
  return std::make_unique<
      const Packed<ComposedModel<Holding>, Likelihood, Hidden>>(spec);
}

template <class Base>
std::unique_ptr<const CountModel> observe(const ModelSpec& spec) {
  switch (spec.observation) {
    case Observation::ones_excluded:
      return compose<Truncated<Base, 2>>(spec);
    case Observation::zero_inflated:
      return compose<ZeroInflated<Base>>(spec);
    case Observation::one_inflated_observed:
      return compose<OneInflated<Base, Among::observed>>(spec);
    case Observation::one_inflated_population:
      return compose<OneInflated<Base, Among::population>>(spec);
    default:
      return compose<Truncated<Base>>(spec);
  }
}

}  // namespace

std::unique_ptr<const CountModel> make_model(const ModelSpec& spec) {
  if (spec.observation == Observation::zelterman) {
    return compose_packed<Zelterman, local_likelihood, zelterman_hidden>(spec);
  }
  if (spec.observation == Observation::chao) {
    return compose_packed<Chao, local_likelihood, chao_hidden>(spec);
  }
  if (spec.observation == Observation::truncated &&
      spec.family == Family::poisson) {
    return compose_packed<Truncated<Poisson>, poisson_likelihood,
                          poisson_hidden>(spec);
  }
  switch (spec.family) {
    case Family::geometric:
      return observe<Geometric>(spec);
    case Family::negbin:
      return observe<NegativeBinomial>(spec);
    case Family::poisson:
      break;
  }
  return observe<Poisson>(spec);
}

}  // namespace hiddenherd
