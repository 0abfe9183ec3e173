#include <Eigen/Cholesky>
#include <atomic>
#include <thread>

#include "check.h"
#include "numeric/elementary.h"
#include "numeric/gamma.h"
#include "numeric/multinomial.h"
#include "numeric/parallel.h"
#include "numeric/roots.h"
#include "numeric/sparse_factor.h"
#include "numeric/whiten.h"

namespace hiddenherd {
namespace {

TEST(elementary_functions_keep_their_stated_errors) {
  Random random(1, 0);
  long double exp_error = 0, log_error = 0;
  for (int i = 0; i < 100000; ++i) {
    const double x = (2 * random.uniform() - 1) * (i % 2 ? 705 : 1);
    const long double e = expl(x);
    exp_error = std::max(exp_error, fabsl(quick_exp(x) - e) / e);
    const double y = std::exp(x);
    const long double l = logl(y);
    log_error = std::max(log_error, fabsl(quick_log(y) - l) / (1 + fabsl(l)));
  }
  CHECK_NEAR(static_cast<double>(exp_error), 0, 4e-16);
  CHECK_NEAR(static_cast<double>(log_error), 0, 3e-16);
  CHECK(quick_exp(-infinity) == 0 && quick_exp(710) == infinity);
  CHECK(quick_log(0) == -infinity && quick_log(infinity) == infinity);
  CHECK(std::isnan(quick_exp(not_a_number)) && std::isnan(quick_log(-1)));
}

TEST(gamma_functions) {
  for (const double x : {1e-8, 0.5, 1.0, 7.25, 2047.0, 2048.0, 1e12}) {
    CHECK_NEAR(log_gamma(x), std::lgamma(x), 1e-12 * (1 + x * 30));
    CHECK_NEAR(log_factorial(x), std::lgamma(x + 1), 1e-12 * (1 + x * 30));
  }
  CHECK_NEAR(log_gamma_with_derivatives(1).first[0], -0.5772156649015329,
             1e-10);
  CHECK_NEAR(log_rising(2, 3).value, std::log(1.5 * 2), 1e-12);
}

template <class Draw>
void check_moments(const double mean, const double variance, const Draw& draw) {
  constexpr int draws = 20000;
  double sum = 0, squares = 0;
  for (int i = 0; i < draws; ++i) {
    const double z = (draw() - mean) / std::sqrt(variance);
    sum += z;
    squares += z * z;
  }
  CHECK_NEAR(sum / draws, 0, 0.035);
  CHECK_NEAR(squares / draws, 1, 0.15);
}

TEST(random_moments) {
  Random random(2, 0);
  check_moments(0.5, 1.0 / 12, [&] { return random.uniform(); });
  check_moments(0, 1, [&] { return random.normal(); });
  for (const double m : {0.3, 4.0, 90.0, 1e10}) {
    check_moments(m, m, [&] { return random.gamma(m); });
    check_moments(m, m, [&] { return random.poisson(m); });
    check_moments(21 * m, 6.3 * m,
                  [&] { return random.binomial(std::round(30 * m), 0.7); });
  }
  CHECK(random.binomial(9, 0) == 0 && random.binomial(9, 1) == 9);
  // Few draws use the alias table, and many the binomial shares.
  for (const double draws : {4.0, 1e6}) {
    const Multinomial cells(values({1, 0, 3, 0}), draws);
    Vector out;
    check_moments(draws / 4, draws * 3 / 16, [&] {
      cells.draw(random, out);
      return out[0] + out[2] == draws ? out[0] : not_a_number;
    });
  }
}

TEST(roots_and_whitening) {
  const auto f = [](const double x) { return 2 - x * x; };
  CHECK_NEAR(find_crossing(f, 0, 2, 0.1, 9, 1e-10).at, std::sqrt(2), 1e-8);
  CHECK(find_crossing(f, 0, 2, 0.1, 1, 1e-10).found == Crossing::Found::bound);
  const Matrix t =
      whitening_transform(Matrix::Constant(4, 2, 3), Vector::Ones(4));
  CHECK(t.rows() == 2 && t.cols() == 1 && t(1, 0) == 0);
}

TEST(parallel_tasks_run_once_and_stop_on_a_throw) {
  for (const int threads : {1, 3}) {
    std::vector<int> runs(500);
    const auto counter = [&]() -> Worker {
      return [&](const Index task) { ++runs[task]; };
    };
    run_parallel(0, {threads, {}}, counter);
    run_parallel(500, {threads, {}}, counter);
    CHECK(runs == std::vector<int>(500, 1));
    CHECK(interrupted([&] {
      run_parallel(
          10000, {threads, [](Index) { throw Interrupt{}; }}, []() -> Worker {
            return [](Index) {
              std::this_thread::sleep_for(std::chrono::milliseconds(5));
            };
          });
    }));
    CHECK(interrupted([&] {
      run_parallel(50, {threads, {}},
                   []() -> Worker { return [](Index) { throw Interrupt{}; }; });
    }));
  }
}

TEST(ctrl_c_cuts_short_the_tasks_of_every_thread) {
  const auto caller = std::this_thread::get_id();
  // The caller is either busy too, or waits for the other thread.
  for (const bool busy : {true, false}) {
    std::atomic<bool> begun{false};
    CHECK(heeds_ctrl_c([&] {
      run_parallel(2, {2, {}}, [&]() -> Worker {
        return [&](Index) {
          const bool helper = std::this_thread::get_id() != caller;
          if (helper) begun = true;
          while (!begun) std::this_thread::yield();
          while (helper || busy) check_interrupt();
        };
      });
    }));
  }
  CHECK(heeds_ctrl_c(
      [] { whitening_transform(Matrix::Ones(600, 3), Vector::Ones(600)); }));
}

TEST(the_sparse_factor_agrees_with_a_dense_one) {
  Random random(1, 0);
  for (const Index size : {1, 7, 40, 150}) {
    Matrix full = Matrix::Identity(size, size);
    for (Index link = 0; link < size * size / 12; ++link) {
      Vector pair = Vector::Zero(size);
      for (int end = 0; end < 2; ++end)
        pair[static_cast<Index>(random.uniform() * size)] = random.normal();
      full += pair * pair.transpose();
    }
    const Sparse lower =
        Matrix(full.triangularView<Eigen::Lower>()).sparseView();
    SparseFactor factor(lower);
    factor.factorise(2 * lower);
    factor.factorise(lower);
    const Matrix unit = Matrix::Identity(size, size);
    CHECK_NEAR((full * factor.solve(unit) - unit).norm(), 0, 1e-11);
    CHECK_NEAR(factor.log_determinant(),
               full.ldlt().vectorD().array().log().sum(), 1e-10);
    Matrix root(size, size);
    for (Index j = 0; j < size; ++j)
      root.col(j) = factor.correlate(unit.col(j));
    CHECK_NEAR((root.transpose() * full * root - unit).norm(), 0, 1e-11);
    if (size > 100) CHECK(heeds_ctrl_c([&] { factor.factorise(lower); }));
  }
}

}  // namespace
}  // namespace hiddenherd
