// Bindings: reading input, where it would take R several passes and copies.
#include <Rcpp/Lightest>
#include <algorithm>
#include <cmath>

#include "numeric/algebra.h"
#include "numeric/pages.h"

// Whether every value is a whole number from `least` to `most`.
// [[Rcpp::export(rng = false)]]
bool cpp_all_whole(const Rcpp::NumericVector& values, const double least,
                   const double most) {
  const auto x = hiddenherd::VectorView(values.begin(), values.size()).array();
  // Adding 2^52 rounds a fraction away.
  return ((x.max(least).min(most) + 0x1p52) - 0x1p52 - x).abs().sum() == 0;
}

// False only if every column is of numbers or codes, and has none missing.
// [[Rcpp::export(rng = false)]]
bool cpp_may_lack(const Rcpp::List& columns) {
  return std::any_of(columns.begin(), columns.end(), [](SEXP x) {
    if (TYPEOF(x) == REALSXP) {
      return std::isnan(hiddenherd::VectorView(REAL(x), Rf_xlength(x)).sum());
    }
    if (TYPEOF(x) != INTSXP && TYPEOF(x) != LGLSXP) return true;
    // NA is the least integer.
    return Rf_xlength(x) > 0 &&
           hiddenherd::IntegersView(INTEGER(x), Rf_xlength(x)).minCoeff() ==
               NA_INTEGER;
  });
}

// R's sum() works in extended precision, which takes ten times as long. This is
// exact for whole numbers whose total is under 2^53.
// [[Rcpp::export(rng = false)]]
double cpp_total(const Rcpp::NumericVector& values) {
  return hiddenherd::VectorView(values.begin(), values.size()).sum();
}

// The `lines` of a text file if each has `width` fields, none with a quotation
// mark or a control character inside it; and otherwise 0. The file is `tidy` if
// its fields are ASCII with no space at either end, and so need no mending.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_regular_text(const Rcpp::RawVector& bytes, const int delimiter,
                            const int width) {
  const Rbyte* at = bytes.begin();
  const Rbyte* const end = bytes.end();
  const auto skip = [&](const int byte) {
    const bool found = at < end && *at == byte;
    if (found) ++at;
    return found;
  };
  bool tidy = true;
  const auto skip_field = [&] {
    const bool quoted = skip('"');
    const Rbyte* const first = at;
    for (; at < end && *at >= ' ' && *at != '"' && (quoted || *at != delimiter);
         ++at)
      tidy = tidy && *at <= '~';
    tidy = tidy && (at == first || (*first != ' ' && at[-1] != ' '));
    return !quoted || skip('"');
  };
  const auto skip_line = [&] {
    for (int field = 0; field < width; ++field) {
      if ((field > 0 && !skip(delimiter)) || !skip_field()) return false;
    }
    skip('\r');
    return at == end || skip('\n');
  };
  const bool has_byte_order_mark = skip(0xef) && skip(0xbb) && skip(0xbf);
  if (!has_byte_order_mark) at = bytes.begin();
  double lines = 0;
  bool regular = true;
  while (regular && at < end) {
    regular = skip_line();
    lines += 1;
  }
  return Rcpp::List::create(Rcpp::Named("lines") = regular ? lines : 0,
                            Rcpp::Named("tidy") = tidy);
}

// The sum of the values with each index from 1 to `size`. No other is counted.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_sum_by(const Rcpp::NumericVector& values,
                               const Rcpp::IntegerVector& index,
                               const int size) {
  if (index.size() != values.size()) Rcpp::stop("each value needs an index");
  Rcpp::NumericVector out(size);
  for (R_xlen_t i = 0; i < values.size(); ++i) {
    if (index[i] >= 1 && index[i] <= size) out[index[i] - 1] += values[i];
  }
  return out;
}

// An intercept, then each column as it is if it has no levels, and otherwise as
// an indicator of each level but the first. No value is missing.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_main_effects(const Rcpp::List& columns,
                                     const Rcpp::IntegerVector& levels,
                                     const int rows) {
  int width = 1;
  for (const int each : levels) width += std::max(each - 1, 1);
  Rcpp::NumericMatrix out = Rcpp::no_init(rows, width);
  hiddenherd::prefer_large_pages(
      out.begin(), static_cast<std::size_t>(out.size()) * sizeof(double));
  double* next = std::fill_n(out.begin(), rows, 1.0);
  for (R_xlen_t j = 0; j < columns.size(); ++j) {
    SEXP column = columns[j];
    if (Rf_xlength(column) != rows) Rcpp::stop("the columns differ in length");
    if (TYPEOF(column) == REALSXP) {
      next = std::copy_n(REAL(column), rows, next);
      continue;
    }
    const int* const codes = INTEGER(column);
    if (levels[j] == 0) next = std::copy_n(codes, rows, next);
    for (int level = 2; level <= levels[j]; ++level) {
      next = std::transform(codes, codes + rows, next, [level](const int code) {
        return static_cast<double>(code == level);
      });
    }
  }
  return out;
}
