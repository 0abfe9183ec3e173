#include "counts/table.h"

#include <algorithm>
#include <numeric>
#include <type_traits>

#include "counts/row_keys.h"
#include "numeric/pages.h"
#include "numeric/pieces.h"

namespace hiddenherd {
namespace {

// Gives the table the rows that its `source` names. Its weights are left alone.
void gather(const Holdings& holdings, CountTable& table) {
  const Index rows = table.rows = table.source.size();
  table.threads = holdings.threads;
  table.part_start = {0};
  for (const MatrixView& part : holdings.design) {
    table.part_start.push_back(table.part_start.back() + part.cols());
  }
  make_room(table.design, rows, table.part_start.back());
  make_room(table.offset, rows, static_cast<Index>(table.parts()));
  make_room(table.count, rows);
  table.open.resize(rows);
  table.stratum.resize(rows);
  each_piece(rows, table.threads, [&](const Index first, const Index end) {
    const int* const source = table.source.data() + first;
    const Index size = end - first;
    const bool in_order = size > 0 &&
                          source[size - 1] - source[0] == size - 1 &&
                          std::is_sorted(source, source + size);
    const auto pick = [&](const auto& from, auto* const column) {
      using Scalar = std::decay_t<decltype(*column)>;
      Eigen::Map<Eigen::Matrix<Scalar, Eigen::Dynamic, 1>> to(column + first,
                                                              size);
      if (from.size() == 0) {
        to.setZero();
      } else if (in_order) {
        to = from.segment(source[0], size).template cast<Scalar>();
      } else {
        for (Index i = 0; i < size; ++i)
          to[i] = static_cast<Scalar>(from[source[i]]);
      }
    };
    for (std::size_t k = 0; k < table.parts(); ++k) {
      for (Index j = 0; j < table.part_size(k); ++j) {
        pick(holdings.design[k].col(j),
             table.design.col(table.part_start[k] + j).data());
      }
      pick(holdings.offset[k], table.offset.col(static_cast<Index>(k)).data());
    }
    pick(holdings.count, table.count.data());
    pick(holdings.open, table.open.data());
    pick(holdings.stratum, table.stratum.data());
  });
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

void copy_rows(const Holdings& holdings, const Index first, const Index rows,
               CountTable& table) {
  table.source.resize(rows);
  std::iota(table.source.data(), table.source.data() + rows,
            static_cast<int>(first));
  table.weight = holdings.weight.segment(first, rows);
  gather(holdings, table);
}

Integers number_rows(const Holdings& holdings) {
  const auto rows = static_cast<int>(holdings.count.size());
  const RowKeys keys(holdings);
  // Hashing every row beforehand lets the processor overlap the rows' work.
  Integers hash;
  make_room(hash, rows);
  each_piece(rows, holdings.threads, [&](const Index from, const Index end) {
    for (Index i = from; i < end; ++i) hash[i] = keys.hash(i);
  });
  // An open-addressed table of first rows; a node-based map costs more than the
  // fit that it would serve. Collisions are mispredicted branches, so a small
  // table is kept sparse.
  int slots = 16;
  while (slots < (one_piece(rows) ? 4 : 2) * rows) slots *= 2;
  Integers first;
  make_room(first, slots);
  first.setConstant(-1);
  Integers place;
  make_room(place, rows);
  int distinct = 0;
  for (int i = 0; i < rows; ++i) {
    __builtin_prefetch(&first[hash[std::min(i + 24, rows - 1)] & (slots - 1)]);
    place[i] = -1;
    if (!(holdings.weight[i] > 0)) continue;
    int slot = hash[i] & (slots - 1);
    while (first[slot] >= 0 &&
           (hash[first[slot]] != hash[i] || !keys.equal(i, first[slot]))) {
      slot = (slot + 1) & (slots - 1);
    }
    if (first[slot] < 0) first[slot] = i;
    place[i] = first[slot] == i ? distinct++ : place[first[slot]];
  }
  return place;
}

CountTable collapse_rows(const Holdings& holdings, const RowOrder order) {
  const Integers place = number_rows(holdings);
  const Index distinct = place.size() > 0 ? place.maxCoeff() + 1 : 0;
  CountTable table;
  Integers& source = table.source;
  Vector& weight = table.weight;
  source.resize(distinct);
  make_room(weight, distinct);
  weight.setZero();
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
  gather(holdings, table);
  return table;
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

}  // namespace hiddenherd
