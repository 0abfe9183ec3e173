#include "counts/estimators.h"

#include <cmath>
#include <numeric>

#include "counts/homogeneous.h"
#include "counts/ratio_regression.h"
#include "numeric/log_space.h"

namespace hiddenherd {
namespace {

using Status = EstimateStatus;
using Term = Statistics::Term;

Estimate diverges(const Status why) { return {why, infinity, not_a_number}; }
Estimate unknown(const Status why) { return {why, not_a_number, not_a_number}; }

// The estimators whose variance is the multinomial delta method's.
Estimate by_delta(const Term& hidden, const Frequencies& frequencies,
                  const Statistics& of, const EstimatorOptions& options) {
  std::vector<double> slopes;
  slopes.reserve(frequencies.size());
  for (const CountClass& each : frequencies) {
    const auto added = Statistics::contribution(each, options.cutoff);
    slopes.push_back(std::inner_product(added.begin(), added.end(),
                                        hidden.first.begin(), 0.0));
  }
  const double h = hidden.value;
  return {of.ones.value == 0 && h == 0 ? Status::no_ones : Status::ok, h,
          multinomial_variance(frequencies, slopes, h)};
}

Estimate zelterman(const Statistics& of, const double pair) {
  if (of.first_open <= pair + 1) return unknown(Status::open_too_low);
  if (of.pair_low == 0) {
    return pair == 1 ? Estimate{Status::no_ones} : unknown(Status::no_pair_low);
  }
  if (of.pair_high == 0) {
    return diverges(pair == 1 ? Status::no_twos : Status::no_pair_high);
  }
  const double n = of.observed.value;
  const double rate = (pair + 1) * of.pair_high / of.pair_low;
  const double h = 1 / std::expm1(rate);
  const double ng = n * h * (1 + h);
  const double log_variance = 1 / of.pair_low + 1 / of.pair_high;
  const double variance = ng * (1 + ng * rate * rate * log_variance);
  return {Status::ok, n * h, variance, variance, std::sqrt(log_variance)};
}

Estimate chao(const double n, const double f1, const double f2) {
  const double r = f1 / f2;
  const double hidden = f1 * r / 2;
  // Böhning and Del Rio Vilas (2008), equation 3.9
  const double wald =
      hidden * n / (n + hidden) + f1 * r * r * (1 + r / 4 * (1 - f2 / n));
  return {Status::ok, hidden, f2 * r * r * (r * r / 4 + r + 0.5), wald};
}

Estimate chao_corrected(const double f1, const double f2) {
  const double m = f2 + 1;
  const double hidden = f1 * (f1 - 1) / (2 * m);
  const double slope = (2 * f1 - 1) / (2 * m);
  return {f2 == 0 ? Status::corrected_without_twos : Status::ok, hidden,
          hidden + f1 * slope * slope + f2 * hidden * hidden / (m * m)};
}

Estimate from_ones_and_twos(const Estimator estimator,
                            const Frequencies& frequencies,
                            const Statistics& of,
                            const EstimatorOptions& options) {
  const double f1 = of.ones.value;
  const double f2 = of.twos.value;
  if (of.first_open <= 2) return unknown(Status::open_too_low);
  if (f1 == 0) return {Status::no_ones};
  if (estimator == Estimator::chao_bc) return chao_corrected(f1, f2);
  if (f2 == 0) return diverges(Status::no_twos);
  if (estimator == Estimator::chao) return chao(of.observed.value, f1, f2);
  return by_delta(
      (of.ones + of.twos) * odds_from_log(-2.0 * (of.twos / of.ones)),
      frequencies, of, options);
}

Estimate jackknife(const bool second, const Frequencies& frequencies,
                   const Statistics& of, const EstimatorOptions& options) {
  if (of.first_open <= (second ? 2 : 1)) return unknown(Status::open_too_low);
  const Term hidden = second ? 2.0 * of.ones - of.twos : of.ones;
  if (hidden.value < 0) return unknown(Status::under_observed);
  return by_delta(hidden, frequencies, of, options);
}

// Chiu, Wang, Walther and Chao (2014), Biometrics, who take f_4 as 1 if it is
// 0.
Estimate improved_chao(const Frequencies& frequencies, const Statistics& of,
                       const EstimatorOptions& options) {
  if (of.first_open <= 4) return unknown(Status::open_too_low);
  if (of.ones.value == 0) return {Status::no_ones};
  if (of.twos.value == 0) return diverges(Status::no_twos);
  const Term ratio = of.threes / (of.fours.value == 0 ? Term{1} : of.fours);
  const Term excess = of.ones - 0.5 * (of.twos * ratio);
  const Term chao = 0.5 * (of.ones * of.ones / of.twos);
  return by_delta(excess.value > 0 ? chao + 0.25 * (ratio * excess) : chao,
                  frequencies, of, options);
}

Estimate from_total(const Estimator estimator, const Frequencies& frequencies,
                    const Statistics& of, const EstimatorOptions& options) {
  if (of.first_open <= 1) return unknown(Status::open_too_low);
  if (!of.cases_known) return unknown(Status::needs_total);
  const Term repeats = of.cases - of.ones;
  if (repeats.value == 0) return diverges(Status::only_ones);
  const Term each = estimator == Estimator::moore
                        ? odds_from_log(-1.0 * (repeats / of.observed))
                        : of.ones / repeats;
  return by_delta(of.observed * each, frequencies, of, options);
}

// Chao and Lee (1992), Journal of the American Statistical Association.
Estimate from_coverage(const Estimator estimator,
                       const Frequencies& frequencies, const Statistics& of,
                       const EstimatorOptions& options) {
  if (of.first_open <= options.cutoff) {
    return unknown(Status::open_within_cutoff);
  }
  if (of.ones.value == 0) return {Status::no_ones};
  const Term& t = of.rare_cases;
  if (of.ones.value == t.value) return diverges(Status::only_rare_ones);
  // (1 - C) / C
  const Term uncovered = of.ones / (t - of.ones);
  Term hidden = of.rare * uncovered;
  const Term pairs = of.rare_pairs / (t - 1);
  Term variation = (of.rare + hidden) * pairs / t - 1;
  if (estimator != Estimator::coverage && variation.value > 0) {
    if (estimator == Estimator::ace1) {
      variation = variation * (uncovered * pairs + 1);
    }
    hidden = hidden + variation * of.ones * (uncovered + 1);
  }
  return by_delta(hidden, frequencies, of, options);
}

}  // namespace

Estimate estimate_hidden(const Estimator estimator,
                         const Frequencies& frequencies,
                         const EstimatorOptions& options) {
  const Statistics of(frequencies, options);
  if (of.observed.value == 0) return unknown(Status::unidentified);
  switch (estimator) {
    case Estimator::zelterman:
      return zelterman(of, options.pair);
    case Estimator::zelterman_r:
    case Estimator::chao:
    case Estimator::chao_bc:
      return from_ones_and_twos(estimator, frequencies, of, options);
    case Estimator::moore:
    case Estimator::turing:
      return from_total(estimator, frequencies, of, options);
    case Estimator::coverage:
    case Estimator::ace:
    case Estimator::ace1:
      return from_coverage(estimator, frequencies, of, options);
    case Estimator::jackknife1:
    case Estimator::jackknife2:
      return jackknife(estimator == Estimator::jackknife2, frequencies, of,
                       options);
    case Estimator::ichao:
      return improved_chao(frequencies, of, options);
    case Estimator::ratio:
      return ratio_regression(frequencies);
    case Estimator::poisson:
      break;
  }
  if (of.cases.value == of.observed.value && of.cases_known) {
    return diverges(Status::only_ones);
  }
  return homogeneous_poisson(frequencies);
}

}  // namespace hiddenherd
