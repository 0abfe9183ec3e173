// Bindings: holdings that are culled or followed up once they are found.
#include "convert.h"
#include "popsize/control.h"

namespace hh = hiddenherd;

namespace {

void write_range(const hh::HiddenRange& found, hh::Matrix& out,
                 const hh::Index row) {
  out.row(row) << found.hidden, found.variance, found.limits.lower,
      found.limits.upper;
}

}  // namespace

// A row for each of `size` strata: its hidden holdings, their variance and
// their two limits. The `holdings` have a `stratum` from one, a `count` of 1 or
// 2, a `weight`, and the `window` and the `rest` of their period.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_window_range(const Rcpp::List& holdings, const int size,
                                     const double heterogeneity,
                                     const double z) {
  const hh::IntegersView stratum = hh::view_integers(holdings["stratum"]);
  const hh::VectorView count = hh::view_vector(holdings["count"]);
  const hh::VectorView weight = hh::view_vector(holdings["weight"]);
  const hh::VectorView window = hh::view_vector(holdings["window"]);
  const hh::VectorView rest = hh::view_vector(holdings["rest"]);
  std::vector<std::vector<hh::Watched>> strata(static_cast<std::size_t>(size));
  for (hh::Index i = 0; i < count.size(); ++i) {
    const double twos = count[i] == 2 ? weight[i] : 0;
    strata.at(static_cast<std::size_t>(stratum[i] - 1))
        .push_back({window[i], rest[i], weight[i] - twos, twos});
  }
  hh::Matrix out(size, 4);
  hh::Index row = 0;
  for (const auto& each : strata)
    write_range(hh::window_range(each, heterogeneity, z), out, row++);
  return hh::to_r(out);
}

// The same from a random survey. Each row of `anchors` has the fields of an
// Anchor, with a column for each end of a range.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_anchor_range(const Rcpp::NumericMatrix& anchors,
                                     const double level) {
  const hh::MatrixView each = hh::view_matrix(anchors);
  const auto quantile = [](const double chance, const double size,
                           const double share) {
    return R::qnbinom(chance, size, share, 1, 0);
  };
  hh::Matrix out(each.rows(), 4);
  for (hh::Index s = 0; s < each.rows(); ++s) {
    const auto x = each.row(s);
    write_range(
        hh::anchor_range({x[0], {x[1], x[2]}, {x[3], x[4]}, {x[5], x[6]}},
                         level, quantile),
        out, s);
  }
  return hh::to_r(out);
}

// The two DateScores of one period, whose rows each have so many `cases` of a
// `holding`, numbered from one, on a `day`.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_date_scores(const Rcpp::IntegerVector& holding,
                                    const Rcpp::NumericVector& day,
                                    const Rcpp::NumericVector& cases) {
  std::vector<hh::DatedCase> all;
  all.reserve(static_cast<std::size_t>(day.size()));
  for (R_xlen_t i = 0; i < day.size(); ++i)
    all.push_back({holding[i] - 1, day[i], cases[i]});
  const hh::DateScores found = hh::date_scores(all);
  return {found.bunched, found.early};
}
