// Both sums have one mode, so each starts there and stops where its terms
// vanish. The derivatives are moments, given the data, of the unseen numbers of
// infected animals and of false positives: see LogSum.
#include "survey/batch.h"

#include <algorithm>
#include <cmath>

#include "numeric/gamma.h"
#include "numeric/interrupt.h"
#include "numeric/log_space.h"
#include "numeric/log_sum.h"

namespace hiddenherd {
namespace {

struct Chance {
  explicit Chance(const double logit)
      : log_yes(-softplus(Jet<1>{-logit}).value),
        log_no(-softplus(Jet<1>{logit}).value),
        yes(quick_exp(log_yes)),
        no(quick_exp(log_no)) {}

  [[nodiscard]] double log_binomial(const double k, const double n) const {
    return log_choose(n, k) + k * log_yes + (n - k) * log_no;
  }

  double log_yes;
  double log_no;
  double yes;
  double no;
};

// The least whole number in [low, high] at which `falls` holds, or else high.
template <class Falls>
double first_where(double low, double high, const Falls& falls) {
  while (low < high) {
    const double middle = std::floor((low + high) / 2);
    if (falls(middle)) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

// One test's positives, given the number infected.
class Test {
 public:
  explicit Test(const TestResult& result)
      : positives_(result.positives),
        odds_ratio_(
            quick_exp(result.logit_sensitivity - result.logit_false_positive)),
        detects_(result.logit_sensitivity),
        errs_(result.logit_false_positive) {}

  // The log-probability, and its derivatives in the logits of a false and of a
  // true positive.
  [[nodiscard]] Jet<2> given(const double infected, const double clear) const {
    const double low = std::max(positives_ - clear, 0.0);
    const double high = std::min(positives_, infected);
    // The term for d + 1 true positives over that for d.
    const auto ratio = [&](const double d) {
      return odds_ratio_ * (infected - d) * (positives_ - d) /
             ((d + 1) * (clear - positives_ + d + 1));
    };
    const double mode =
        first_where(low, high, [&](const double d) { return ratio(d) < 1; });
    double total = 1;
    double first = 0;
    double second = 0;
    for (const double side : {-1.0, 1.0}) {
      double term = 1;
      double d = mode;
      while (term > 1e-18 && d != (side > 0 ? high : low)) {
        term *= side > 0 ? ratio(d) : 1 / ratio(d - 1);
        d += side;
        total += term;
        first += term * (d - mode);
        second += term * (d - mode) * (d - mode);
      }
    }
    const double shift = first / total;
    const double variance = second / total - shift * shift;
    return {detects_.log_binomial(mode, infected) +
                errs_.log_binomial(positives_ - mode, clear) + quick_log(total),
            {(positives_ - mode) - shift - errs_.yes * clear,
             mode + shift - detects_.yes * infected},
            {variance - errs_.yes * errs_.no * clear, -variance,
             variance - detects_.yes * detects_.no * infected}};
  }

 private:
  double positives_;
  double odds_ratio_;
  Chance detects_;
  Chance errs_;
};

}  // namespace

void batch_likelihood(const double animals, const double logit_prevalence,
                      const std::vector<TestResult>& results, Evaluation& out,
                      const bool sensitivities) {
  const Chance infection(logit_prevalence);
  const std::vector<Test> tests(results.begin(), results.end());
  const auto count = static_cast<Index>(tests.size());
  const Index size = 1 + count * (sensitivities ? 2 : 1);
  Evaluation node;
  node.reset(size);
  Vector& slope = node.gradient;
  Matrix& curvature = node.hessian;
  // Fills `node` with the log of the term for i infected, and returns its
  // value.
  const auto term = [&](const double i) {
    double value = infection.log_binomial(i, animals);
    slope[0] = i * infection.no - (animals - i) * infection.yes;
    curvature(0, 0) = -animals * infection.yes * infection.no;
    Index k = 1;
    for (const Test& test : tests) {
      const Jet<2> result = test.given(i, animals - i);
      value += result.value;
      slope[k] = result.first[0];
      curvature(k, k) = result.second[0];
      if (sensitivities) {
        slope[k + count] = result.first[1];
        curvature(k, k + count) = curvature(k + count, k) = result.second[1];
        curvature(k + count, k + count) = result.second[2];
      }
      ++k;
    }
    return node.value = value;
  };
  const auto falls = [&](const double i) { return term(i + 1) < term(i); };
  // Few animals are infected as a rule, so the search starts from none.
  double reach = 0;
  while (reach < animals && !falls(reach)) reach = 4 * reach + 3;
  const double mode =
      first_where(std::floor(reach / 4), std::min(reach, animals), falls);
  // A smooth peak many terms wide is summed to full precision by a few terms to
  // each standard deviation.
  double stride = 1;
  if (std::min(mode, animals - mode) > 40) {
    const double widest = std::sqrt(std::min(mode, animals - mode));
    const double apart = std::floor(std::min(widest / 2, 20.0));
    const double bend =
        2 * term(mode) - term(mode - apart) - term(mode + apart);
    const double spread =
        bend > 0 ? std::min(apart / std::sqrt(bend), widest) : widest;
    if (spread > 5) stride = std::floor(spread / 2.2);
  }
  LogSum sum;
  term(mode);
  sum.add(node);
  for (const double step : {-stride, stride}) {
    double share = 1;
    double i = mode + step;
    while (share > 1e-18 && i >= 0 && i <= animals) {
      if (animals > 1000) check_interrupt();
      term(i);
      share = sum.add(node);
      i += step;
    }
  }
  sum.finish(stride, out);
}

}  // namespace hiddenherd
