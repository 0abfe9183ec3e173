#include "numeric/parallel.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace hiddenherd {

void run_parallel(const std::ptrdiff_t count, const Schedule& schedule,
                  const std::function<Worker()>& make_worker) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds pause{100};
  std::atomic<std::ptrdiff_t> next{0};
  std::exception_ptr failure;
  std::mutex failure_lock;
  const auto work = [&](const bool monitored) {
    try {
      const Worker worker = make_worker();
      auto due = Clock::now() + pause;
      for (std::ptrdiff_t task = next++; task < count; task = next++) {
        worker(task);
        if (monitored && Clock::now() >= due) {
          schedule.monitor(task);
          due = Clock::now() + pause;
        }
      }
    } catch (...) {
      next = count;
      const std::lock_guard<std::mutex> guard(failure_lock);
      // The monitor's exception may be an unwinding of the caller's own.
      if (monitored || !failure) failure = std::current_exception();
    }
  };
  const auto threads = std::min<std::ptrdiff_t>(schedule.threads, count);
  std::vector<std::thread> helpers;
  helpers.reserve(static_cast<std::size_t>(threads));
  try {
    for (std::ptrdiff_t i = 1; i < threads; ++i)
      helpers.emplace_back(work, false);
  } catch (const std::system_error&) {
    // The threads that did start give the same results.
  }
  work(static_cast<bool>(schedule.monitor));
  for (std::thread& helper : helpers) helper.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace hiddenherd
