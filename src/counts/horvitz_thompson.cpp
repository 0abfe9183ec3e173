#include "counts/horvitz_thompson.h"

#include <algorithm>
#include <cmath>

#include "counts/blocks.h"
#include "counts/identify.h"

namespace hiddenherd {
namespace {

// The mean of a per-holding sum in a stratum, or overall where the stratum has
// no complete holding.
double donor_mean(const HiddenSums& sums, const Vector& values, const Index s) {
  return sums.holdings[s] > 0 ? values[s] / sums.holdings[s]
                              : values.sum() / sums.holdings.sum();
}

// The factor that makes the strata's imputed holdings add up to the total's.
double calibration(const HiddenSums& sums, const Vector& incomplete) {
  double by_stratum = 0;
  for (Index s = 0; s < incomplete.size(); ++s) {
    if (incomplete[s] == 0) continue;
    by_stratum += incomplete[s] * donor_mean(sums, sums.hidden, s);
  }
  const double factor =
      incomplete.sum() * sums.hidden.sum() / sums.holdings.sum() / by_stratum;
  return std::isfinite(factor) && factor > 0 ? factor : 1;
}

double spread_of_h(const double holdings, const double hidden,
                   const double squares) {
  if (holdings < 2) return 0;
  return std::max(squares - hidden * hidden / holdings, 0.0) / (holdings - 1);
}

}  // namespace

HiddenSums::HiddenSums(const Index strata, const Index parameters)
    : holdings(strata),
      hidden(strata),
      squares(strata),
      gradient(parameters, strata),
      largest(strata),
      largest_row(strata) {}

void HiddenSums::compute(const CountModel& model, const CountTable& table,
                         const Vector& weight, const Vector& parameters,
                         const bool full) {
  among_zeros = model.spec().sees_zeros();
  holdings.setZero();
  hidden.setZero();
  if (full) {
    squares.setZero();
    gradient.setZero();
    largest.setZero();
    largest_row.setZero();
  }
  TermBlock terms;
  const auto add_detail = [&](const Index row, const std::size_t i) {
    const Index s = table.stratum[row];
    const double h = terms.value[i];
    squares[s] += weight[row] * h * h;
    if (h > largest[s]) {
      largest[s] = h;
      largest_row[s] = static_cast<int>(row);
    }
    for (std::size_t k = 0; k < table.parts(); ++k) {
      const double slope = weight[row] * terms.first[k][i];
      for (Index j = table.part_start[k]; j < table.part_start[k + 1]; ++j) {
        gradient(j, s) += slope * table.design(row, j);
      }
    }
  };
  // Summing a lone stratum by blocks avoids waiting on one memory cell.
  const bool single = holdings.size() == 1 && !among_zeros;
  for_each_block(table, weight, parameters,
                 [&](const Index start, const RowBlock& block) {
                   model.hidden(block, terms);
                   const auto size = static_cast<Index>(block.size);
                   const VectorView w(block.weight, size);
                   const VectorView h(terms.value.data(), size);
                   if (single) {
                     holdings[0] += w.sum();
                     hidden[0] += w.dot(h);
                   }
                   for (Index i = 0; !single && i < size; ++i) {
                     if (among_zeros && block.count[i] > 0) continue;
                     holdings[table.stratum[start + i]] += w[i];
                     hidden[table.stratum[start + i]] += w[i] * h[i];
                   }
                   for (Index i = 0; full && i < size; ++i) {
                     add_detail(start + i, static_cast<std::size_t>(i));
                   }
                 });
}

void mark_unidentified(const CountModel& model, const CountTable& table,
                       const Solution& solution, HiddenSums& sums) {
  for (Index row = 0; solution.flat.cols() > 0 && row < table.rows; ++row) {
    if (table.weight[row] > 0 && model.stands_for_hidden(table.count[row]) &&
        !identified(model, table, solution.parameters, solution.flat, row)) {
      const int s = table.stratum[row];
      sums.hidden[s] = sums.squares[s] = not_a_number;
    }
  }
}

void scale_hidden(const HiddenSums& sums, const Vector& incomplete,
                  Vector& hidden) {
  const double factor = calibration(sums, incomplete);
  hidden = sums.hidden;
  for (Index s = 0; s < hidden.size(); ++s) {
    if (incomplete[s] == 0) continue;
    hidden[s] += factor * incomplete[s] * donor_mean(sums, sums.hidden, s);
  }
}

HiddenTotals hidden_totals(const HiddenSums& sums, const Vector& incomplete) {
  // A zero hides a holding or not; an observed holding, a geometric number.
  const Vector own = sums.hidden + (sums.among_zeros ? -1 : 1) * sums.squares;
  HiddenTotals out{{}, own, sums.gradient};
  scale_hidden(sums, incomplete, out.hidden);
  const double factor = calibration(sums, incomplete);
  const double all = sums.holdings.sum();
  for (Index s = 0; s < incomplete.size(); ++s) {
    const double missing = incomplete[s];
    if (missing == 0) continue;
    const double complete = sums.holdings[s];
    const double spread =
        complete > 1 ? spread_of_h(complete, sums.hidden[s], sums.squares[s])
                     : spread_of_h(all, sums.hidden.sum(), sums.squares.sum());
    const double donors = complete > 0 ? complete : all;
    out.sampling_variance[s] += missing * donor_mean(sums, own, s) +
                                missing * (1 + missing / donors) * spread;
    const Vector donor_gradient = complete > 0
                                      ? sums.gradient.col(s).eval()
                                      : sums.gradient.rowwise().sum().eval();
    out.gradient.col(s) += factor * missing / donors * donor_gradient;
  }
  return out;
}

}  // namespace hiddenherd
