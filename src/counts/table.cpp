#include "counts/table.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "counts/row_keys.h"

namespace hiddenherd {
namespace {

template <class From, class To>
void pick(const From& from, const Integers& source, const bool in_order,
          To&& to) {
  using Scalar = typename std::decay_t<To>::Scalar;
  if (from.size() == 0) {
    to.setZero();
    return;
  }
  if (in_order) {
    to = from.template cast<Scalar>();
    return;
  }
  for (Index i = 0; i < source.size(); ++i) {
    to[i] = static_cast<Scalar>(from[source[i]]);
  }
}

CountTable gather(const Holdings& holdings, Integers source, Vector weight) {
  CountTable table;
  const Index rows = table.rows = source.size();
  const bool in_order = rows == holdings.count.size() &&
                        std::is_sorted(source.data(), source.data() + rows);
  table.part_start = {0};
  for (const MatrixView& part : holdings.design) {
    table.part_start.push_back(table.part_start.back() + part.cols());
  }
  table.design.resize(rows, table.part_start.back());
  table.offset.resize(rows, static_cast<Index>(table.parts()));
  for (std::size_t k = 0; k < table.parts(); ++k) {
    for (Index j = 0; j < table.part_size(k); ++j) {
      pick(holdings.design[k].col(j), source, in_order,
           table.design.col(table.part_start[k] + j));
    }
    pick(holdings.offset[k], source, in_order,
         table.offset.col(static_cast<Index>(k)));
  }
  table.count.resize(rows);
  table.open.resize(rows);
  table.stratum.resize(rows);
  pick(holdings.count, source, in_order, table.count);
  pick(holdings.open, source, in_order, table.open);
  pick(holdings.stratum, source, in_order, table.stratum);
  table.source = std::move(source);
  table.weight = std::move(weight);
  return table;
}

}  // namespace

Predictors CountTable::predictors(const Index row,
                                  const Vector& parameters) const {
  Predictors eta{};
  for (std::size_t k = 0; k < parts(); ++k) {
    eta[k] = offset(row, static_cast<Index>(k));
    for (Index j = part_start[k]; j < part_start[k + 1]; ++j) {
      eta[k] += design(row, j) * parameters[j];
    }
  }
  return eta;
}

void CountTable::add_gradient(const Index row, const CountModel::Term& term,
                              const double factor, Vector& out) const {
  for (std::size_t k = 0; k < parts(); ++k) {
    for (Index j = part_start[k]; j < part_start[k + 1]; ++j) {
      out[j] += factor * term.first[k] * design(row, j);
    }
  }
}

CountTable copy_rows(const Holdings& holdings) {
  Integers source(holdings.count.size());
  std::iota(source.data(), source.data() + source.size(), 0);
  return gather(holdings, std::move(source), holdings.weight);
}

Integers number_rows(const Holdings& holdings) {
  const auto rows = static_cast<int>(holdings.count.size());
  const RowKeys keys(holdings);
  std::size_t slots = 16;
  while (slots < 2 * static_cast<std::size_t>(rows)) slots *= 2;
  // An open-addressed table of first rows; a node-based map costs more than the
  // fit that it would serve.
  std::vector<int> first(slots, -1);
  // Hashing every row beforehand lets the processor overlap the rows' work.
  Integers place(rows);
  for (int i = 0; i < rows; ++i)
    place[i] = static_cast<int>(keys.hash(i) & (slots - 1));
  int distinct = 0;
  for (int i = 0; i < rows; ++i) {
    auto slot = static_cast<std::size_t>(place[i]);
    place[i] = -1;
    if (!(holdings.weight[i] > 0)) continue;
    while (first[slot] >= 0 && !keys.equal(i, first[slot]))
      slot = (slot + 1) & (slots - 1);
    if (first[slot] < 0) first[slot] = i;
    place[i] = first[slot] == i ? distinct++ : place[first[slot]];
  }
  return place;
}

CountTable collapse_rows(const Holdings& holdings, const RowOrder order) {
  const Integers place = number_rows(holdings);
  const Index distinct = place.size() > 0 ? place.maxCoeff() + 1 : 0;
  Integers source(distinct);
  Vector weight = Vector::Zero(distinct);
  for (auto i = static_cast<int>(place.size()) - 1; i >= 0; --i) {
    if (place[i] < 0) continue;
    source[place[i]] = i;
    weight[place[i]] += holdings.weight[i];
  }
  if (order == RowOrder::sorted) {
    const RowKeys keys(holdings);
    std::sort(source.data(), source.data() + distinct,
              [&](const int a, const int b) { return keys.less(a, b); });
    const Vector given = weight;
    for (Index i = 0; i < distinct; ++i) weight[i] = given[place[source[i]]];
  }
  return gather(holdings, std::move(source), std::move(weight));
}

void refill_table(const CountTable& from, const std::vector<Index>& rows,
                  CountTable& to) {
  to.rows = static_cast<Index>(rows.size());
  to.part_start = from.part_start;
  if (to.count.size() <= to.rows) {
    const Index room = to.rows + to.rows / 4 + 16;
    to.design.resize(room, from.design.cols());
    to.offset.resize(room, from.offset.cols());
    to.count.resize(room);
    to.open.resize(room);
    to.stratum.resize(room);
    to.source.resize(room);
  }
  const auto copy = [&](const auto* const in, auto* const out) {
    std::transform(rows.begin(), rows.end(), out,
                   [in](const Index row) { return in[row]; });
  };
  for (Index j = 0; j < from.design.cols(); ++j) {
    copy(from.design.col(j).data(), to.design.col(j).data());
  }
  for (Index k = 0; k < from.offset.cols(); ++k) {
    copy(from.offset.col(k).data(), to.offset.col(k).data());
  }
  copy(from.stratum.data(), to.stratum.data());
  copy(from.source.data(), to.source.data());
}

// In place, a block at a time: fresh pages cost more than the arithmetic.
HIDDENHERD_FLATTEN void transform_design(
    CountTable& table, const std::vector<Matrix>& transforms) {
  std::vector<Index> start{0};
  for (const Matrix& transform : transforms) {
    start.push_back(start.back() + transform.cols());
  }
  constexpr Index most = 256;
  Matrix block(most, start.back());
  for (Index first = 0; first < table.rows; first += most) {
    const Index size = std::min(most, table.rows - first);
    block.setZero();
    for (std::size_t k = 0; k < table.parts(); ++k) {
      const Matrix& transform = transforms[k];
      for (Index j = 0; j < transform.cols(); ++j) {
        for (Index i = 0; i < transform.rows(); ++i) {
          if (transform(i, j) == 0) continue;
          block.col(start[k] + j).head(size) +=
              transform(i, j) * table.part(k).col(i).segment(first, size);
        }
      }
    }
    table.design.block(first, 0, size, block.cols()) = block.topRows(size);
  }
  table.design.conservativeResize(Eigen::NoChange, start.back());
  table.part_start = std::move(start);
}

}  // namespace hiddenherd
