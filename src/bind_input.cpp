// Bindings: input checks that would take R several passes and copies.
#include <Rcpp/Lightest>
#include <algorithm>
#include <cstdint>

// [[Rcpp::export(rng = false)]]
bool cpp_all_whole(const Rcpp::NumericVector& values, const double limit) {
  const double most = std::min(limit, 0x1p52);
  return std::all_of(values.begin(), values.end(), [most](const double x) {
    return x >= 0 && x <= most &&
           static_cast<double>(static_cast<std::int64_t>(x)) == x;
  });
}
