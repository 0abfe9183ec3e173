#ifndef HIDDENHERD_COUNTS_ROW_KEYS_H
#define HIDDENHERD_COUNTS_ROW_KEYS_H

#include <cstdint>
#include <cstring>
#include <vector>

#include "counts/table.h"

namespace hiddenherd {

// Compares and hashes the caller's rows on everything but their weight.
class RowKeys {
 public:
  explicit RowKeys(const Holdings& holdings)
      : holdings_(holdings), columns_{holdings.count.data()} {
    for (const MatrixView& part : holdings.design) {
      for (Index j = 0; j < part.cols(); ++j) {
        columns_.push_back(part.col(j).data());
      }
    }
    for (const VectorView& offset : holdings.offset) {
      if (offset.size() > 0) columns_.push_back(offset.data());
    }
  }

  // Not negative.
  [[nodiscard]] int hash(const Index row) const {
    auto out = static_cast<std::uint64_t>(label(row));
    for (const double* const column : columns_) {
      // Adding zero turns -0 into 0, which it equals.
      const double value = column[row] + 0.0;
      std::uint64_t bits = 0;
      std::memcpy(&bits, &value, sizeof bits);
      out = (out ^ bits) * 0x9e3779b97f4a7c15ULL;
      out ^= out >> 32U;
    }
    return static_cast<int>((out * 0xbf58476d1ce4e5b9ULL) >> 33U);
  }

  [[nodiscard]] bool equal(const Index a, const Index b) const {
    for (const double* const column : columns_) {
      if (column[a] != column[b]) return false;
    }
    return label(a) == label(b);
  }

  [[nodiscard]] bool less(const Index a, const Index b) const {
    for (const double* const column : columns_) {
      if (column[a] != column[b]) return column[a] < column[b];
    }
    return label(a) < label(b);
  }

 private:
  [[nodiscard]] Index label(const Index row) const {
    const Index stratum =
        holdings_.stratum.size() > 0 ? holdings_.stratum[row] : 0;
    return 2 * stratum + holdings_.open[row];
  }

  const Holdings& holdings_;
  std::vector<const double*> columns_;
};

}  // namespace hiddenherd

#endif
