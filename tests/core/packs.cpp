// Code that works on packs, against the same sums one holding at a time.
// HIDDENHERD_LANES sets the width, and .ci/sanitize.sh tries each.
#include "herd.h"
#include "numeric/pack_elementary.h"
#include "numeric/random.h"
#include "regression/likelihood.h"

namespace hiddenherd {
namespace {

TEST(packed_functions_keep_their_stated_errors) {
  Random random(1, 0);
  long double exp_error = 0, less_error = 0, log_error = 0;
  for (int i = 0; i < 30000; ++i) {
    const double x =
        (2 * random.uniform() - 1) * std::array{700.0, 2.0, 1e-9}[i % 3];
    const double y = std::exp(x);
    const auto found = with_packs(8, [&](const auto tag) {
      using P = typename decltype(tag)::Type;
      const Exponential<P> e = exponential(P(x));
      return std::array{e.value.greatest(), e.less_one.greatest(),
                        logarithm(P(y)).greatest()};
    });
    exp_error = std::max(exp_error, fabsl(found[0] / expl(x) - 1));
    less_error = std::max(less_error, fabsl(found[1] / expm1l(x) - 1));
    log_error =
        std::max(log_error, fabsl(found[2] - logl(y)) / (1 + fabsl(logl(y))));
  }
  CHECK_NEAR(static_cast<double>(exp_error), 0, 6e-16);
  CHECK_NEAR(static_cast<double>(less_error), 0, 6e-16);
  CHECK_NEAR(static_cast<double>(log_error), 0, 4e-16);
}

// The largest gap between a block's terms and each holding's own, relative to
// the largest of that holding's.
double block_error(const CountModel& model, const Quantity which,
                   const RowBlock& block) {
  TermBlock terms;
  if (which == Quantity::hidden) {
    model.hidden(block, terms);
  } else {
    model.log_likelihood(block, terms);
  }
  const std::size_t parts = model.traits.predictors;
  double worst = 0;
  for (std::size_t i = 0; i < block.size; ++i) {
    Predictors eta{};
    for (std::size_t k = 0; k < parts; ++k) eta[k] = block.predictor[k][i];
    const double y = block.count[i];
    const auto own = block.weight[i] > 0
                         ? model.quantity(which, eta, y, block.open[i])
                         : CountModel::Term{};
    const auto found = terms.get(i, parts);
    double size = 1e-200;
    if (which != Quantity::hidden) {
      // These cancel in a log-likelihood.
      size = (1 + y) *
             (1 + std::abs(eta[0]) + std::abs(eta[1]) + std::abs(eta[2]));
    }
    double gap = 0;
    each_number(own, found, [&](const double a, const double b) {
      if (a == b) return 0.0;
      size += std::abs(a);
      return gap += std::abs(a - b);
    });
    size += std::isfinite(own.value) ? std::abs(own.value) : 0;
    worst = std::isnan(gap / size) ? infinity : std::max(worst, gap / size);
  }
  return worst;
}

std::vector<ModelSpec> every_model() {
  std::vector<ModelSpec> out{{"zelterman"}, {"chao"}, {"chao", "binomial"}};
  for (const char* family : {"poisson", "geometric", "negbin", "binomial"}) {
    for (const char* way : {"truncated", "ones_excluded", "zero_inflated",
                            "one_inflated_observed", "one_inflated_population"})
      out.push_back({way, family});
  }
  return out;
}

TEST(every_model_on_packs_agrees_with_one_holding_at_a_time) {
  Random random(2, 0);
  BlockColumn count, weight;
  std::array<bool, block_rows> open{};
  RowBlock block{0, {}, count.data(), open.data(), weight.data()};
  for (const ModelSpec& spec : every_model()) {
    const auto model = spec.model();
    const Traits& traits = model->traits;
    // Taking the ones from the positive counts may cancel three digits, on
    // packs or not: see log_low_tail().
    const double lost = traits.fitted.least == 2 ? 1e3 : 1;
    for (const double reach : {0.01, 3.0, 8.0, 40.0, 148.0}) {
      for (const std::size_t size : {1, 2, 3, 4, 7, 8, 9, 23, 127, 128}) {
        block.size = size;
        for (std::size_t i = 0; i < size; ++i) {
          for (BlockColumn& each : block.predictor)
            each[i] = reach * (2 * random.uniform() - 1);
          count[i] = std::min(traits.fitted.least, 1.0) +
                     random.poisson(std::array{1, 1, 1, 1, 1, 60, 3000}[i % 7]);
          weight[i] = random.poisson(2);
          open[i] = size == 23 && reach < 8 && count[i] > 2 && i % 7 < 5;
          if (spec.family == "binomial")
            block.predictor[1][i] = count[i] + 2 + random.poisson(i);
        }
        CHECK_NEAR(block_error(*model, Quantity::log_likelihood, block), 0,
                   1e-13 * lost);
        // exp(-rate) multiplies the rate's rounding error by the rate.
        CHECK_NEAR(block_error(*model, Quantity::hidden, block), 0,
                   1e-12 * lost);
      }
    }
    // A lane that packs cannot serve is worked out alone.
    count[5] = traits.hiding.least;
    weight[5] = 1;
    for (std::size_t k = 0; k < traits.predictors; ++k) {
      if (k == 1 && spec.family == "binomial") continue;
      for (const double sign : {-1, 1}) {
        block.predictor[k][5] = sign * 1e4;
        CHECK_NEAR(block_error(*model, Quantity::hidden, block), 0,
                   1e-12 * lost);
        block.predictor[k][5] = std::copysign(not_a_number, sign);
        TermBlock terms;
        model->log_likelihood(block, terms);
        CHECK(std::isnan(terms.value[5]));
      }
      block.predictor[k][5] = 0.5;
    }
  }
}

TEST(a_pass_counts_each_row_once_at_any_length) {
  Random random(3, 0);
  const auto model = find_model("zero_inflated", "negbin");
  for (const int size : {1, 2, 3, 5, 8, 13, 31, 128, 129, 135, 300}) {
    std::vector<Row> rows;
    for (int i = 0; i < size; ++i) {
      rows.push_back(
          {random.poisson(2), 1 + random.poisson(1), random.normal()});
    }
    const CountTable table = make_table(rows, 2, 3);
    const Vector point = values({0.2, -0.3, 0.5, -1});
    Likelihood likelihood(*model, table, table.weight);
    Evaluation found;
    likelihood.evaluate(point, found);
    double value = 0, reach = 1;
    Vector gradient = Vector::Zero(4);
    for (Index row = 0; row < table.rows; ++row) {
      const Predictors eta = table.predictors(row, point);
      const auto term = model->quantity(Quantity::log_likelihood, eta,
                                        table.count[row], false);
      value += table.weight[row] * term.value;
      table.add_gradient(row, term, table.weight[row], gradient);
      reach = std::max(reach, std::abs(eta[0]));
    }
    CHECK_NEAR(found.value, value, 1e-12 * size);
    CHECK_NEAR((found.gradient - gradient).norm(), 0, 1e-12 * size);
    CHECK_NEAR(largest_change(table, point), reach, 1e-15);
    CHECK_NEAR(derivative_error(likelihood, point), 0, 1e-5);
  }
}

}  // namespace
}  // namespace hiddenherd
