#pragma once

#include <cstddef>
#include <memory>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace hiddenherd {

// Asks for large pages behind memory that is about to be filled. Mapping a
// large table's small pages one by one can take longer than fitting it.
inline void prefer_large_pages([[maybe_unused]] void* memory,
                               [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t large = std::size_t{1} << 21U;
  if (bytes >= 2 * large &&
      std::align(large, large, memory, bytes) != nullptr) {
    // A refusal only loses the speed.
    madvise(memory, bytes / large * large, MADV_HUGEPAGE);
  }
#endif
}

// Resizes an Eigen matrix or vector, whose contents are lost.
template <class Dense>
void make_room(Dense& dense, const std::ptrdiff_t rows,
               const std::ptrdiff_t columns = 1) {
  dense.resize(rows, columns);
  prefer_large_pages(dense.data(), static_cast<std::size_t>(dense.size()) *
                                       sizeof(typename Dense::Scalar));
}

}  // namespace hiddenherd
