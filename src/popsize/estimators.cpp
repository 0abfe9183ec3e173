#include "popsize/estimators.h"

#include <cmath>
#include <numeric>

#include "numeric/log_space.h"

namespace hiddenherd {
namespace {

using Term = Statistics::Term;

// The estimators whose variance is the multinomial delta method's.
Estimate by_delta(const Term& hidden, const Statistics& of) {
  std::vector<double> slopes;
  slopes.reserve(of.classes.size());
  for (const CountClass& each : of.classes) {
    const auto added = Statistics::contribution(each, of.options.cutoff);
    slopes.push_back(std::inner_product(added.begin(), added.end(),
                                        hidden.first.begin(), 0.0));
  }
  const double h = hidden.value;
  return {of.ones.value == 0 && h == 0 ? "no_ones" : "", h,
          multinomial_variance(of.classes, slopes, h)};
}

// For a formula that divides by the twos.
template <Estimate (*Formula)(const Statistics&)>
Estimate with_twos(const Statistics& of) {
  if (of.ones.value == 0) return {"no_ones"};
  return of.twos.value == 0 ? diverges("no_twos") : Formula(of);
}

Estimate zelterman(const Statistics& of) {
  const double pair = of.options.pair;
  if (of.first_open <= pair + 1) return unknown("open_too_low");
  if (of.pair_low == 0)
    return pair == 1 ? Estimate{"no_ones"} : unknown("no_pair_low");
  if (of.pair_high == 0) return diverges("no_pair_high");
  const double n = of.observed.value;
  const double rate = (pair + 1) * of.pair_high / of.pair_low;
  const double h = 1 / std::expm1(rate);
  const double ng = n * h * (1 + h);
  const double log_variance = 1 / of.pair_low + 1 / of.pair_high;
  const double variance = ng * (1 + ng * rate * rate * log_variance);
  return {"", n * h, variance, variance, std::sqrt(log_variance)};
}

Estimate zelterman_r(const Statistics& of) {
  return by_delta(
      (of.ones + of.twos) * odds_from_log(-2.0 * (of.twos / of.ones)), of);
}

Estimate chao(const Statistics& of) {
  const double n = of.observed.value;
  const double f1 = of.ones.value;
  const double f2 = of.twos.value;
  const double r = f1 / f2;
  const double hidden = f1 * r / 2;
  // Böhning and Del Rio Vilas (2008), equation 3.9
  const double wald =
      hidden * n / (n + hidden) + f1 * r * r * (1 + r / 4 * (1 - f2 / n));
  return {"", hidden, f2 * r * r * (r * r / 4 + r + 0.5), wald};
}

Estimate chao_corrected(const Statistics& of) {
  const double f1 = of.ones.value;
  const double f2 = of.twos.value;
  if (f1 == 0) return {"no_ones"};
  const double m = f2 + 1;
  const double hidden = f1 * (f1 - 1) / (2 * m);
  const double slope = (2 * f1 - 1) / (2 * m);
  return {f2 == 0 ? "corrected_without_twos" : "", hidden,
          hidden + f1 * slope * slope + f2 * hidden * hidden / (m * m)};
}

// Böhning, Kaskasamkul and van der Heijden (2019), Metrika.
Estimate chao_modified(const Statistics& of) {
  if (of.twos.value == 0) return unknown("no_twos");
  if (of.threes.value == 0) return diverges("no_threes");
  const Term ratio = of.twos / of.threes;
  return by_delta(2.0 / 9 * (of.twos * ratio * ratio), of);
}

template <int Order>
Estimate jackknife(const Statistics& of) {
  const Term hidden = Order == 2 ? 2.0 * of.ones - of.twos : of.ones;
  return hidden.value < 0 ? unknown("under_observed") : by_delta(hidden, of);
}

// Chiu, Wang, Walther and Chao (2014), Biometrics, who take an f_4 of 0 as 1.
Estimate improved_chao(const Statistics& of) {
  const Term ratio = of.threes / (of.fours.value == 0 ? Term{1} : of.fours);
  const Term excess = of.ones - 0.5 * (of.twos * ratio);
  const Term bound = 0.5 * (of.ones * of.ones / of.twos);
  return by_delta(excess.value > 0 ? bound + 0.25 * (ratio * excess) : bound,
                  of);
}

template <bool Moore>
Estimate from_total(const Statistics& of) {
  if (!of.cases_known) return unknown("needs_total");
  const Term repeats = of.cases - of.ones;
  if (repeats.value == 0) return diverges("only_ones");
  const Term each =
      Moore ? odds_from_log(-1.0 * (repeats / of.observed)) : of.ones / repeats;
  return by_delta(of.observed * each, of);
}

// Chao and Lee (1992), Journal of the American Statistical Association, with
// so many corrections for rates that vary.
template <int Corrections>
Estimate from_coverage(const Statistics& of) {
  if (of.first_open <= of.options.cutoff) return unknown("open_within_cutoff");
  if (of.ones.value == 0) return {"no_ones"};
  const Term& t = of.rare_cases;
  if (of.ones.value == t.value) return diverges("only_rare_ones");
  // (1 - C) / C
  const Term uncovered = of.ones / (t - of.ones);
  const Term hidden = of.rare * uncovered;
  const Term pairs = of.rare_pairs / (t - 1);
  Term variation = (of.rare + hidden) * pairs / t - 1;
  if (Corrections == 0 || !(variation.value > 0)) return by_delta(hidden, of);
  if (Corrections == 2) variation = variation * (uncovered * pairs + 1);
  return by_delta(hidden + variation * of.ones * (uncovered + 1), of);
}

}  // namespace

const Records<Estimator>& estimators() {
  static const Records<Estimator> all{
      {"zelterman", {zelterman, 2}},
      {"zelterman_r", {with_twos<zelterman_r>, 2, true}},
      {"chao", {with_twos<chao>, 2, true}},
      {"chao_bc", {chao_corrected, 2, true}},
      {"chao_modified", {chao_modified, 3}},
      {"poisson", {homogeneous_poisson, 0}},
      {"moore", {from_total<true>, 1}},
      {"turing", {from_total<false>, 1}},
      {"coverage", {from_coverage<0>, 0}},
      {"ace", {from_coverage<1>, 0}},
      {"ace1", {from_coverage<2>, 0}},
      {"jackknife1", {jackknife<1>, 1}},
      {"jackknife2", {jackknife<2>, 2}},
      {"ichao", {with_twos<improved_chao>, 4, true}},
      {"ratio", {ratio_regression, 0}},
  };
  return all;
}

Estimate Estimator::operator()(const Frequencies& frequencies,
                               const EstimatorOptions& options) const {
  const Statistics of(frequencies, options);
  if (of.observed.value == 0) return unknown("no_rate");
  return of.first_open <= needs ? unknown("open_too_low") : formula(of);
}

}  // namespace hiddenherd
