#pragma once

#include <cstddef>
#include <functional>

namespace hiddenherd {

struct Schedule {
  int threads = 1;
  // Called now and then, only on the calling thread, with the number of tasks
  // done. It may throw, which stops the work.
  std::function<void(std::ptrdiff_t)> monitor;
};

using Worker = std::function<void(std::ptrdiff_t task)>;

// Runs tasks 0 to count - 1. Each thread calls make_worker() once, so a worker
// can own its workspace. Every thread has ended by the time this returns or
// throws.
void run_parallel(std::ptrdiff_t count, const Schedule& schedule,
                  const std::function<Worker()>& make_worker);

}  // namespace hiddenherd
