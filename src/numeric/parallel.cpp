#include "numeric/parallel.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <future>
#include <mutex>
#include <system_error>
#include <vector>

#include "numeric/interrupt.h"

namespace hiddenherd {

void run_parallel(const std::ptrdiff_t count, const Schedule& schedule,
                  const std::function<Worker()>& make_worker) {
  constexpr std::chrono::milliseconds pause{100};
  std::atomic<std::ptrdiff_t> next{0};
  std::atomic<bool> stop{false};
  std::exception_ptr failure;
  std::mutex failure_lock;
  const auto fail = [&](const bool caller) {
    next = count;
    const std::lock_guard<std::mutex> guard(failure_lock);
    // The caller's exception may be an interrupt, or an unwinding of R's own.
    if (caller || !failure) failure = std::current_exception();
    // Only a failure of the caller's cuts short the tasks that have begun.
    if (caller) stop = true;
  };
  const auto work = [&](const bool caller) {
    const bool monitored = caller && schedule.monitor;
    if (!caller) set_stop_flag(&stop);
    try {
      const Worker worker = make_worker();
      auto due = std::chrono::steady_clock::now() + pause;
      for (std::ptrdiff_t task = next++; task < count; task = next++) {
        worker(task);
        if (monitored && std::chrono::steady_clock::now() >= due) {
          schedule.monitor(task);
          due = std::chrono::steady_clock::now() + pause;
        }
      }
    } catch (...) {
      fail(caller);
    }
    if (!caller) set_stop_flag(nullptr);
  };
  const auto threads = std::min<std::ptrdiff_t>(schedule.threads, count);
  std::vector<std::future<void>> helpers;
  helpers.reserve(static_cast<std::size_t>(threads));
  try {
    for (std::ptrdiff_t i = 1; i < threads; ++i)
      helpers.push_back(std::async(std::launch::async, work, false));
  } catch (const std::system_error&) {
    // The threads that did start give the same results.
  }
  work(true);
  for (const std::future<void>& helper : helpers) {
    try {
      while (!stop && helper.wait_for(pause) == std::future_status::timeout)
        check_interrupt();
    } catch (...) {
      fail(true);
    }
    helper.wait();
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace hiddenherd
