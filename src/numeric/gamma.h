// Gamma functions. The C library's lgamma() writes a global and R's may warn,
// so neither is safe on threads.
#pragma once

#include <array>

#include "numeric/jet.h"

namespace hiddenherd {

// log Gamma(x), x > 0
double log_gamma(double x);
Jet<1> log_gamma_with_derivatives(double x);

// log[Gamma(a + n) / (Gamma(a) a^n)], which for whole n is the sum of
// log(1 + j / a) over j < n, with derivatives in log(a). It stays accurate as
// a grows without bound, where a difference of log-gammas would not.
Jet<1> log_rising(double a, double n);

inline const std::array<double, 2048> small_log_factorials = [] {
  std::array<double, 2048> table{};
  for (std::size_t y = 2; y < table.size(); ++y) {
    table[y] = log_gamma(static_cast<double>(y) + 1);
  }
  return table;
}();

inline double log_factorial(const double y) {
  const auto whole = static_cast<int>(y < 2048 ? y : 0);
  return whole == y ? small_log_factorials[static_cast<std::size_t>(whole)]
                    : log_gamma(y + 1);
}

inline double log_choose(const double n, const double k) {
  if (k == 0 || k == n) return 0;
  return log_factorial(n) - log_factorial(k) - log_factorial(n - k);
}

}  // namespace hiddenherd
