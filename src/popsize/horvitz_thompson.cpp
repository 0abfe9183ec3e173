#include "popsize/horvitz_thompson.h"

#include <algorithm>
#include <cmath>

#include "regression/blocks.h"
#include "regression/identify.h"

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
    : holdings(Vector::Zero(strata)),
      hidden(holdings),
      squares(holdings),
      gradient(Matrix::Zero(parameters, strata)),
      largest(holdings),
      largest_row(Integers::Zero(strata)) {}

void HiddenSums::compute(const CountModel& model, const CountTable& table,
                         const Vector& weight, const Vector& parameters) {
  holdings.setZero();
  hidden.setZero();
  add(model, table, weight, parameters, false);
}

void HiddenSums::add(const CountModel& model, const CountTable& table,
                     const Vector& weight, const Vector& parameters,
                     const bool full) {
  among_zeros = model.traits.sees_zeros();
  TermBlock terms;
  for_each_block(table, weight, parameters,
                 [&](const Index start, const RowBlock& block) {
                   model.hidden(block, terms);
                   if (holdings.size() == 1 && !among_zeros) {
                     add_together(table, weight, start, terms, full);
                   } else {
                     add_apart(table, weight, start, terms, full);
                   }
                 });
}

// Summing a lone stratum by blocks avoids waiting on one memory cell.
void HiddenSums::add_together(const CountTable& table, const Vector& weight,
                              const Index start, const TermBlock& terms,
                              const bool full) {
  const VectorView w(weight.data() + start, table.block_size(start));
  const VectorView h(terms.value.data(), w.size());
  holdings[0] += w.sum();
  hidden[0] += w.dot(h);
  if (!full) return;
  squares[0] += w.dot(h.cwiseAbs2());
  add_slopes(table, weight, start, terms, gradient.col(0));
  if (h.maxCoeff() > largest[0]) {
    Index at = 0;
    largest[0] = h.maxCoeff(&at);
    largest_row[0] = table.source[start + at];
  }
}

void HiddenSums::add_apart(const CountTable& table, const Vector& weight,
                           const Index start, const TermBlock& terms,
                           const bool full) {
  for (Index row = start; row < start + table.block_size(start); ++row) {
    if (among_zeros && table.count[row] > 0) continue;
    const auto i = static_cast<std::size_t>(row - start);
    const Index s = table.stratum[row];
    const double h = terms.value[i];
    holdings[s] += weight[row];
    hidden[s] += weight[row] * h;
    if (!full) continue;
    squares[s] += weight[row] * h * h;
    if (h > largest[s]) {
      largest[s] = h;
      largest_row[s] = table.source[row];
    }
    for (std::size_t k = 0; k < table.parts(); ++k) {
      const double slope = weight[row] * terms.first[k][i];
      for (Index j = table.part_start[k]; j < table.part_start[k + 1]; ++j) {
        gradient(j, s) += slope * table.design(row, j);
      }
    }
  }
}

void mark_unidentified(const CountModel& model, const CountTable& table,
                       const Solution& solution, HiddenSums& sums) {
  for (Index row = 0; solution.flat.cols() > 0 && row < table.rows; ++row) {
    if (table.weight[row] > 0 && model.traits.hiding.has(table.count[row]) &&
        !identified(model, table, solution.parameters, solution.flat, row)) {
      const int s = table.stratum[row];
      sums.hidden[s] = sums.squares[s] = not_a_number;
    }
  }
}

HiddenSums sum_hidden(const CountModel& model, const Holdings& holdings,
                      const Solution& solution, const Index strata) {
  constexpr Index most = 8 * block_step;
  const Index rows = holdings.count.size();
  HiddenSums sums(strata, solution.parameters.size());
  CountTable some;
  for (Index first = 0; first < rows; first += most) {
    copy_rows(holdings, first, std::min(most, rows - first), some);
    transform_design(some, solution.transforms);
    sums.add(model, some, some.weight, solution.parameters, true);
    mark_unidentified(model, some, solution, sums);
  }
  return sums;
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
  const Vector variance =
      sums.hidden + (sums.among_zeros ? -1 : 1) * sums.squares;
  HiddenTotals out{{}, variance, sums.gradient};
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
    out.sampling_variance[s] += missing * donor_mean(sums, variance, s) +
                                missing * (1 + missing / donors) * spread;
    const Vector donor_gradient = complete > 0
                                      ? sums.gradient.col(s).eval()
                                      : sums.gradient.rowwise().sum().eval();
    out.gradient.col(s) += factor * missing / donors * donor_gradient;
  }
  return out;
}

}  // namespace hiddenherd
