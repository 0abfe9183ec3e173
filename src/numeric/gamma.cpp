#include "numeric/gamma.h"

#include <cmath>

#include "numeric/constants.h"
#include "numeric/log_space.h"

namespace hiddenherd {
namespace {

// From here up, five terms of Stirling's series reach double precision.
constexpr double stirling_from = 16;

// log Gamma(x) - [(x - 1/2) log x - x + log sqrt(2 pi)]
Jet<1> stirling_remainder(const Jet<1>& x) {
  const Jet<1> r = reciprocal(x);
  const Jet<1> r2 = r * r;
  const Jet<1> inner = 1.0 / 1260 - r2 * (1.0 / 1680 - (1.0 / 1188) * r2);
  return r * (1.0 / 12 - r2 * (1.0 / 360 - r2 * inner));
}

// log(1 + u) / u - 1 loses every digit to cancellation at small u.
Jet<1> log_ratio_excess(const Jet<1>& u) {
  if (u.value > 0.01) {
    const double slope = 1 / (1 + u.value);
    return chain(u, std::log1p(u.value), slope, -slope * slope) / u - 1;
  }
  Jet<1> series{};
  for (int k = 9; k >= 2; --k) series = u * (1.0 / k - series);
  return -1.0 * series;
}

// The terms of log_rising() from j = skipped to j = skipped + n - 1.
Jet<1> rising_by_stirling(const double a, const double skipped,
                          const double n) {
  const Jet<1> base{a, {a}, {a}};
  const Jet<1> start = base + skipped;
  const Jet<1> u = n * reciprocal(start);
  const Jet<1> excess = log_ratio_excess(u);
  const double share = skipped / (a + skipped);
  const Jet<1> shift{std::log1p(skipped / a), {-share}, {share * (1 - share)}};
  return n * (shift + excess) + (n - 0.5) * (u * (excess + 1)) +
         stirling_remainder(start + n) - stirling_remainder(start);
}

}  // namespace

// Stirling's series, after shifting x into its range.
Jet<1> log_gamma_with_derivatives(const double x) {
  double shifted = x;
  double product = 1;
  Jet<1> out{};
  while (shifted < stirling_from) {
    product *= shifted;
    out.first[0] -= 1 / shifted;
    out.second[0] += 1 / (shifted * shifted);
    shifted += 1;
  }
  if (shifted > x) out.value = -std::log(product);
  const double logarithm = std::log(shifted);
  const Jet<1> main{(shifted - 0.5) * logarithm - shifted + log_root_two_pi,
                    {logarithm - 0.5 / shifted},
                    {(1 + 0.5 / shifted) / shifted}};
  return out + main + stirling_remainder(Jet<1>::variable(shifted, 0));
}

HIDDENHERD_FLATTEN double log_gamma(const double x) {
  return log_gamma_with_derivatives(x).value;
}

Jet<1> log_rising(const double a, const double n) {
  Jet<1> out{};
  if (n <= 1) return out;
  // The product less one, so that a single logarithm serves many terms.
  double excess = 0;
  const int direct = static_cast<int>(n < 32 ? n : stirling_from);
  const double inverse = 1 / a;
  for (int j = 1; j < direct; ++j) {
    const double share = j / (a + j);
    excess += j * inverse * (1 + excess);
    out.first[0] -= share;
    out.second[0] += share * (1 - share);
    if (excess > 1e100) {
      out.value += std::log(excess);
      excess = 0;
    }
  }
  if (excess > 0) out.value += log_one_plus(excess);
  return n < 32 ? out : out + rising_by_stirling(a, direct, n - direct);
}

Jet<2> log_gamma_of(const Jet<2>& a) {
  const Jet<1> own = log_gamma_with_derivatives(a.value);
  return chain(a, own.value, own.first[0], own.second[0]);
}

// log(1 - Phi(z)); far out, by the series of Mills's ratio.
Jet<2> log_normal_tail(const Jet<2>& z) {
  const double x = z.value;
  const double log_density = -x * x / 2 - log_root_two_pi;
  const double r = 1 / (x * x);
  const double value =
      x < 0    ? std::log1p(-std::erfc(-x / std::sqrt(2.0)) / 2)
      : x < 30 ? std::log(std::erfc(x / std::sqrt(2.0)) / 2)
               : log_density + std::log((1 - r * (1 - r * (3 - 15 * r))) / x);
  const double hazard = std::exp(log_density - value);
  return chain(z, value, -hazard, hazard * (x - hazard));
}

// By the lower tail's series below the mean, and above the mean by Legendre's
// continued fraction, whose convergents Steed's method adds up.
Jet<2> log_gamma_tail(const Jet<2>& shape, const Jet<2>& log_x) {
  constexpr int most_terms = 200000;
  const Jet<2> x = exp(log_x);
  const Jet<2> front = shape * log_x - x - log_gamma_of(shape);
  const bool below = x.value < shape.value + 1;
  Jet<2> ratio = reciprocal(below ? shape : x - shape + 1);
  Jet<2> term = ratio;
  Jet<2> sum = term;
  for (int k = 1; k < most_terms; ++k) {
    if (below) {
      term = term * x / (shape + k);
    } else {
      const Jet<2> top = k * (shape - k) * ratio;
      ratio = reciprocal(x - shape + top + (2 * k + 1));
      term = -1.0 * top * ratio * term;
    }
    sum = sum + term;
    // At a whole shape the fraction ends, but its derivatives go on.
    const double size = std::abs(term.value) + std::abs(term.first[0]);
    if (!(size > 1e-17 * sum.value)) break;
  }
  const Jet<2> found = front + logarithm(sum);
  return below ? log_complement(found) : found;
}

double log_chi_square_tail(const double x, const double df) {
  if (x <= 0) return 0;
  if (df < 1e6) return log_gamma_tail({df / 2}, {std::log(x / 2)}).value;
  // The cube root is then normal (Wilson and Hilferty 1931, PNAS).
  const double variance = 2 / (9 * df);
  return log_normal_tail(
             {(std::cbrt(x / df) - 1 + variance) / std::sqrt(variance)})
      .value;
}

}  // namespace hiddenherd
