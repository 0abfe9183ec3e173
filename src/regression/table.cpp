#include "regression/table.h"

#include <algorithm>
#include <numeric>
#include <type_traits>

#include "numeric/pages.h"
#include "numeric/pieces.h"

namespace hiddenherd {

void gather_rows(const Holdings& holdings, CountTable& table) {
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
  table.effect.resize(rows, static_cast<Index>(holdings.effect.size()));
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
        std::copy_n(from.data() + source[0], size, to.data());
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
    Index g = 0;
    for (const IntegersView& each : holdings.effect)
      pick(each, table.effect.col(g++).data());
    pick(holdings.count, table.count.data());
    pick(holdings.open, table.open.data());
    pick(holdings.stratum, table.stratum.data());
  });
}

Predictors CountTable::predictors(const Index row,
                                  const Vector& parameters) const {
  Predictors eta{};
  for (std::size_t k = 0; k < parts(); ++k) {
    eta[k] = offset(row, static_cast<Index>(k));
    for (Index j = part_start[k]; j < part_start[k + 1]; ++j) {
      eta[k] += design(row, j) * parameters[j];
    }
  }
  for (Index g = 0; g < effect.cols(); ++g)
    eta[0] += parameters[design.cols() + effect(row, g)];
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
  gather_rows(holdings, table);
}

void refill_table(const CountTable& from, const std::vector<Index>& rows,
                  CountTable& to) {
  to.rows = static_cast<Index>(rows.size());
  to.part_start = from.part_start;
  if (to.count.size() <= to.rows) {
    const Index room = to.rows + to.rows / 4 + 16;
    to.design.resize(room, from.design.cols());
    to.offset.resize(room, from.offset.cols());
    to.effect.resize(room, from.effect.cols());
    to.count.resize(room);
    to.open.resize(room);
    to.stratum.resize(room);
    to.source.resize(room);
  }
  const auto copy = [&](const auto& in, auto& out) {
    for (Index j = 0; j < in.cols(); ++j) {
      std::transform(
          rows.begin(), rows.end(), out.col(j).data(),
          [column = in.col(j).data()](const Index row) { return column[row]; });
    }
  };
  copy(from.design, to.design);
  copy(from.offset, to.offset);
  copy(from.effect, to.effect);
  copy(from.stratum, to.stratum);
  copy(from.source, to.source);
}

}  // namespace hiddenherd
