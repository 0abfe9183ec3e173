#include "resample/population.h"

#include <cmath>

namespace hiddenherd {
namespace {

// New counts are censored only if the data are: at their one open class, or
// else past their largest count, since a rate may be infinite.
double common_open_bound(const CountTable& table) {
  const double first = table.open.select(table.count, infinity).minCoeff();
  const double last = table.open.select(-infinity, table.count).maxCoeff();
  return last < first ? first : table.count.maxCoeff() + 1;
}

Vector fitted_hidden(const Analysis& of) {
  HiddenSums sums(of.incomplete.size(), of.solution.parameters.size());
  sums.compute(of.model, of.table, of.table.weight, of.solution.parameters);
  mark_unidentified(of.model, of.table, of.solution, sums);
  Vector hidden;
  scale_hidden(sums, of.incomplete, hidden);
  return hidden;
}

// Where only the ones and twos stand for hidden holdings, the weights 1 + h are
// not those of the model's own distribution, so new counts from it leave a
// different share of the population hidden.
void apply_model_detection(const Analysis& of, Vector& cells) {
  const Index rows = of.table.rows;
  const Index strata = of.incomplete.size();
  Vector size = cells.tail(strata) + of.incomplete;
  Vector seen = Vector::Zero(strata);
  Vector all = Vector::Zero(strata);
  for (Index row = 0; row < rows; ++row) {
    const Predictors eta = of.table.predictors(row, of.solution.parameters);
    const auto value = [&](const Quantity which) {
      return of.model.quantity(which, eta, of.table.count[row], false).value;
    };
    const Index s = of.table.stratum[row];
    const double holdings = cells[row] * (1 + value(Quantity::hidden));
    size[s] += cells[row];
    cells[row] = holdings / (1 + std::exp(-value(Quantity::logit_detection)));
    seen[s] += cells[row];
    all[s] += holdings;
  }
  for (Index s = 0; s < strata; ++s) {
    if (std::isnan(size[s])) continue;
    const double share = all[s] > 0 ? seen[s] / all[s] : seen.sum() / all.sum();
    cells[rows + s] = std::max(size[s] - all[s], 0.0) * share;
    cells[rows + strata + s] = size[s] * (1 - share);
  }
}

// The cells are the table's rows, then each stratum's incomplete holdings,
// then each stratum's hidden ones.
Multinomial population_cells(const Analysis& of, const Vector& hidden,
                             const bool parametric) {
  Vector cells(of.table.rows + 2 * hidden.size());
  cells << of.table.weight, of.incomplete, hidden;
  // Holdings hidden among the zeros are already among the rows.
  if (of.model.traits.sees_zeros()) cells.tail(hidden.size()).setZero();
  if (parametric && of.model.traits.hiding.most == 2) {
    apply_model_detection(of, cells);
  }
  cells = cells.array().isFinite().select(cells, 0);
  return {cells, std::round(cells.sum())};
}

}  // namespace

Population::Population(const Analysis& analysis, const bool parametric)
    : analysis_(analysis),
      // Counts past two are all one to a local model, whose rates may be vast.
      open_from_(analysis.model.traits.local()
                     ? 3
                     : common_open_bound(analysis.table)),
      hidden_(fitted_hidden(analysis)),
      zeros_(analysis.incomplete),
      cells_(population_cells(analysis, hidden_, parametric)) {
  if (parametric) chances_.emplace(analysis, open_from_);
  const CountTable& table = analysis.table;
  for (Index row = 0; row < table.rows; ++row) {
    if (table.count[row] == 0) zeros_[table.stratum[row]] += table.weight[row];
  }
}

const CountTable& Population::draw(Random& random, Sample& out,
                                   const Counts counts) const {
  const Index rows = analysis_.table.rows;
  cells_.draw(random, out.cells);
  out.incomplete = out.cells.segment(rows, hidden_.size());
  out.hidden = out.cells.tail(hidden_.size());
  if (chances_) list_holdings(random, out);
  const bool tilts = counts == Counts::may_tilt && open_from_ == infinity &&
                     analysis_.model.traits.canonical;
  const bool tables = chances_ && !tilts;
  if (tables) {
    table_counts(random, out);
  } else {
    out.weight = out.cells.head(rows);
    if (chances_) tilt_counts(random, out);
  }
  const CountTable& table = tables ? out.table : analysis_.table;
  if (analysis_.model.traits.sees_zeros())
    draw_affected_zeros(table, random, out);
  return table;
}

void Population::draw_affected_zeros(const CountTable& table, Random& random,
                                     Sample& out) const {
  for (Index row = 0; row < table.rows; ++row) {
    if (table.count[row] > 0 || out.weight[row] == 0) continue;
    const Predictors eta = table.predictors(row, analysis_.solution.parameters);
    out.hidden[table.stratum[row]] += random.binomial(
        out.weight[row],
        analysis_.model.quantity(Quantity::hidden, eta, 0, false).value);
  }
  for (Index s = 0; s < hidden_.size(); ++s) {
    if (out.incomplete[s] > 0 && std::isfinite(hidden_[s])) {
      out.hidden[s] += random.binomial(out.incomplete[s],
                                       std::min(hidden_[s] / zeros_[s], 1.0));
    }
  }
}

// Most rows of a large table are drawn a few times at most. Those holdings are
// listed one by one, without a branch that the processor could not predict.
void Population::list_holdings(Random& random, Sample& out) const {
  constexpr std::size_t few = 4;
  const CountTable& from = analysis_.table;
  out.classes.clear();
  out.origin.clear();
  out.singles.resize(few * static_cast<std::size_t>(from.rows));
  Index* next = out.singles.data();
  for (Index row = 0; row < from.rows; ++row) {
    const double holdings = out.cells[row];
    if (holdings > few) {
      chances_->draw(row, holdings, random, out.classes);
      out.origin.resize(out.classes.size(), row);
    } else {
      std::fill_n(next, few, row);
      next += static_cast<int>(holdings);
    }
  }
  out.alone = static_cast<std::size_t>(next - out.singles.data());
}

void Population::tilt_counts(Random& random, Sample& out) const {
  const CountTable& table = analysis_.table;
  out.excess = -out.weight.cwiseProduct(table.count);
  for (std::size_t k = 0; k < out.classes.size(); ++k) {
    out.excess[out.origin[k]] += out.classes[k].holdings * out.classes[k].count;
  }
  for (std::size_t k = 0; k < out.alone; ++k) {
    out.excess[out.singles[k]] += chances_->draw(out.singles[k], random);
  }
  out.tilt.resize(table.design.cols());
  for (Index j = 0; j < out.tilt.size(); ++j)
    out.tilt[j] = table.design.col(j).dot(out.excess);
}

void Population::table_counts(Random& random, Sample& out) const {
  const Index* const next = out.singles.data() + out.alone;
  out.origin.insert(out.origin.end(), next - out.alone, next);
  refill_table(analysis_.table, out.origin, out.table);
  if (out.weight.size() < out.table.count.size()) {
    out.weight.resize(out.table.count.size());
  }
  Index row = 0;
  for (const CountClass& each : out.classes) {
    out.table.count[row] = each.count;
    out.table.open[row] = each.open;
    out.weight[row++] = each.holdings;
  }
  for (const Index* single = out.singles.data(); single != next; ++single) {
    const double count = chances_->draw(*single, random);
    out.table.count[row] = count;
    out.table.open[row] = count >= open_from_;
    out.weight[row++] = 1;
  }
}

}  // namespace hiddenherd
