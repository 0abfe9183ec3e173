// Bindings: shares of the animals and of the herds, where herds' sizes are
// known.
#include "convert.h"
#include "survey/shape_free.h"

namespace hh = hiddenherd;

// `rows` has the fields of a WeightedShares.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_jackknife(const Rcpp::List& rows, const int domains) {
  return hh::to_r(hh::jackknife_covariance(
      {hh::view_integers(rows["herd"]), hh::view_integers(rows["domain"]),
       hh::view_vector(rows["weight"]), hh::view_vector(rows["share"])},
      domains));
}

// An estimate and two limits for each column of `weights`, which has a row for
// each stratum. Each row of `herds` is a stratum from one, and then the fields
// of a TestedHerd. `falls` has a column of the two falls for each estimate.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_herd_shares(const Rcpp::NumericMatrix& herds,
                                    const Rcpp::NumericVector& accuracy,
                                    const double above,
                                    const Rcpp::NumericMatrix& weights,
                                    const Rcpp::NumericMatrix& falls) {
  std::vector<std::vector<hh::TestedHerd>> members(
      static_cast<std::size_t>(weights.nrow()));
  const hh::MatrixView rows = hh::view_matrix(herds);
  for (hh::Index h = 0; h < rows.rows(); ++h)
    members.at(static_cast<std::size_t>(rows(h, 0)) - 1)
        .push_back({rows(h, 1), rows(h, 2), rows(h, 3)});
  std::vector<std::vector<hh::SizeClass>> strata;
  strata.reserve(members.size());
  for (const auto& each : members)
    strata.push_back(hh::size_classes(each, {accuracy[0], accuracy[1]}, above));
  const hh::ShapeFreeShares shares(std::move(strata));
  hh::Matrix out(weights.ncol(), 3);
  for (int k = 0; k < weights.ncol(); ++k) {
    const hh::Vector fall = hh::view_matrix(falls).col(k);
    const auto found =
        shares.mean(hh::view_matrix(weights).col(k), fall[0], fall[1]);
    out.row(k) << found[0], found[1], found[2];
  }
  return hh::to_r(out);
}
