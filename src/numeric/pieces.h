// Long passes over rows, shared among threads. The pieces depend on the rows
// alone, so sums taken over them in order round alike on any number of threads.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "numeric/parallel.h"

namespace hiddenherd {

inline constexpr std::ptrdiff_t piece_rows = 16384;

// Starting a thread costs more than it saves on fewer rows than this.
constexpr bool one_piece(const std::ptrdiff_t rows) {
  return rows <= 4 * piece_rows;
}

// Calls work(first row, end) for each piece.
template <class Work>
void each_piece(const std::ptrdiff_t rows, const int threads,
                const Work& work) {
  if (one_piece(rows)) {
    work(0, rows);
    return;
  }
  run_parallel(
      (rows + piece_rows - 1) / piece_rows, {threads, {}}, [&]() -> Worker {
        return [&](const std::ptrdiff_t piece) {
          work(piece * piece_rows, std::min(rows, (piece + 1) * piece_rows));
        };
      });
}

// The same, keeping what each call returns, in order.
template <class Work>
auto map_pieces(const std::ptrdiff_t rows, const int threads,
                const Work& work) {
  std::vector<decltype(work(0, 0))> out(static_cast<std::size_t>(
      one_piece(rows) ? 1 : (rows + piece_rows - 1) / piece_rows));
  each_piece(
      rows, threads, [&](const std::ptrdiff_t first, const std::ptrdiff_t end) {
        out[static_cast<std::size_t>(first / piece_rows)] = work(first, end);
      });
  return out;
}

}  // namespace hiddenherd
