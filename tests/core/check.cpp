#include "check.h"

#include <chrono>
#include <cmath>
#include <cstdio>
#include <utility>
#include <vector>

#include "numeric/pack.h"

namespace hiddenherd {
namespace {

int checks = 0;
int failures = 0;

auto& tests() {
  static std::vector<std::pair<const char*, void (*)()>> all;
  return all;
}

}  // namespace

bool add_test(const char* name, void (*body)()) {
  tests().emplace_back(name, body);
  return true;
}

void check(const bool holds, const char* what, const char* file,
           const int line) {
  ++checks;
  if (holds) return;
  ++failures;
  std::fprintf(stderr, "%s:%d: failed: %s\n", file, line, what);
}

void check_near(const double actual, const double expected,
                const double tolerance, const char* what, const char* file,
                const int line) {
  const bool holds = std::abs(actual - expected) <= tolerance;
  check(holds, what, file, line);
  if (!holds) std::fprintf(stderr, "  %.17g is not %.17g\n", actual, expected);
}

double derivative_error(Objective& objective, const Vector& point) {
  constexpr double step = 1e-5;
  Evaluation at, up, down;
  objective.evaluate(point, at);
  double worst = 0;
  const auto compare = [&](const double stated, const double change) {
    const double gap =
        std::abs(stated - change / (2 * step)) / (1 + std::abs(stated));
    if (gap > worst || std::isnan(gap)) worst = gap;
  };
  for (Index j = 0; j < point.size(); ++j) {
    Vector moved = point;
    moved[j] += step;
    objective.evaluate(moved, up);
    moved[j] -= 2 * step;
    objective.evaluate(moved, down);
    compare(at.gradient[j], up.value - down.value);
    for (Index i = j; i < point.size(); ++i) {
      compare(at.hessian(i, j), up.gradient[i] - down.gradient[i]);
    }
  }
  return worst;
}

}  // namespace hiddenherd

int main() {
  using namespace hiddenherd;
  using Clock = std::chrono::steady_clock;
  for (const auto& [name, body] : tests()) {
    const auto start = Clock::now();
    body();
    const std::chrono::duration<double> taken = Clock::now() - start;
    std::fprintf(stderr, "%5.1f s  %s\n", taken.count(), name);
  }
  std::fprintf(stderr, "%d of %d checks failed, on %d lanes\n", failures,
               checks, static_cast<int>(widest_pack));
  return failures > 0 || checks == 0;
}
