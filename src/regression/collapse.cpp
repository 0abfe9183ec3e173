// Finding the distinct rows of a table.
#include <cmath>
#include <cstdint>

#include "numeric/pages.h"
#include "numeric/pieces.h"
#include "regression/table.h"

namespace hiddenherd {
namespace {

// Compares and hashes the caller's rows on everything but their weight.
class RowKeys {
 public:
  explicit RowKeys(const Holdings& holdings) : columns_{holdings.count.data()} {
    if (holdings.stratum.size() > 0) labels_.push_back(holdings.stratum.data());
    labels_.push_back(holdings.open.data());
    for (const IntegersView& each : holdings.effect)
      labels_.push_back(each.data());
    for (const MatrixView& part : holdings.design) {
      for (Index j = 0; j < part.cols(); ++j) {
        columns_.push_back(part.col(j).data());
      }
    }
    for (const VectorView& offset : holdings.offset) {
      if (offset.size() > 0) columns_.push_back(offset.data());
    }
  }

  // The hashes of up to a block of rows, none negative. Going a column at a
  // time lets the processor overlap the rows' work.
  void hash(const Index first, const Index end, int* const out) const {
    const auto size = static_cast<std::size_t>(end - first);
    std::array<std::uint64_t, block_rows> each{};
    const auto stir = [&](const auto* const column, const auto bits) {
      for (std::size_t i = 0; i < size; ++i) {
        const std::uint64_t mixed =
            (each[i] ^ bits(column[i])) * 0x9e3779b97f4a7c15ULL;
        each[i] = mixed ^ mixed >> 32U;
      }
    };
    for (const int* const label : labels_) {
      stir(label + first,
           [](const int x) { return static_cast<std::uint64_t>(x); });
    }
    for (const double* const column : columns_) {
      // Adding zero turns -0 into 0, which it equals.
      stir(column + first,
           [](const double x) { return same_bits<std::uint64_t>(x + 0.0); });
    }
    for (std::size_t i = 0; i < size; ++i)
      out[i] = static_cast<int>((each[i] * 0xbf58476d1ce4e5b9ULL) >> 33U);
  }

  // Negative, zero or positive, as row a sorts before, with or after row b.
  [[nodiscard]] int compare(const Index a, const Index b) const {
    for (const double* const column : columns_) {
      if (column[a] != column[b]) return column[a] < column[b] ? -1 : 1;
    }
    for (const int* const label : labels_) {
      if (label[a] != label[b]) return label[a] - label[b];
    }
    return 0;
  }

 private:
  std::vector<const int*> labels_;
  std::vector<const double*> columns_;
};

Integers number_first(const Holdings& holdings, const int rows) {
  const RowKeys keys(holdings);
  Integers hash;
  make_room(hash, rows);
  each_piece(rows, holdings.threads, [&](const Index from, const Index end) {
    for (Index i = from; i < end; i += block_step)
      keys.hash(i, std::min(end, i + block_step), &hash[i]);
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
    while (first[slot] >= 0 && (hash[first[slot]] != hash[i] ||
                                keys.compare(i, first[slot]) != 0)) {
      slot = (slot + 1) & (slots - 1);
    }
    if (first[slot] < 0) first[slot] = i;
    place[i] = first[slot] == i ? distinct++ : place[first[slot]];
  }
  return place;
}

}  // namespace

Integers number_rows(const Holdings& holdings) {
  return number_first(holdings, static_cast<int>(holdings.count.size()));
}

CountTable merge_if_repeated(const Holdings& holdings) {
  const Index rows = holdings.count.size();
  // Were one row in ten a repeat, this many would hold about ten repeats.
  const auto sample = static_cast<int>(10 * std::sqrt(rows));
  if (rows < 2000 || !(holdings.weight.minCoeff() > 0) ||
      number_first(holdings, sample).maxCoeff() + 1 < sample)
    return collapse_rows(holdings);
  CountTable table;
  copy_rows(holdings, 0, rows, table);
  return table;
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
              [&](const int a, const int b) { return keys.compare(a, b) < 0; });
    const Vector given = weight;
    for (Index i = 0; i < distinct; ++i) weight[i] = given[place[source[i]]];
  }
  gather_rows(holdings, table);
  return table;
}

}  // namespace hiddenherd
