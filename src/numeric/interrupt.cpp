#include "numeric/interrupt.h"

#include <chrono>
#include <stdexcept>

namespace hiddenherd {
namespace {

using Clock = std::chrono::steady_clock;

// Each thread has its own, because only R's thread may ask R.
struct Watch {
  void (*ask)() = nullptr;
  Clock::time_point due;
  const std::atomic<bool>* stop = nullptr;
};

Watch& own_watch() {
  thread_local Watch watch;
  return watch;
}

}  // namespace

void check_interrupt() {
  constexpr std::chrono::milliseconds pause{100};
  Watch& watch = own_watch();
  if (watch.stop != nullptr && *watch.stop)
    throw std::runtime_error("another thread has stopped the work");
  if (watch.ask == nullptr) return;
  const Clock::time_point now = Clock::now();
  if (now < watch.due) return;
  watch.due = now + pause;
  watch.ask();
}

void set_interrupt_hook(void (*const ask)()) {
  own_watch().ask = ask;
  own_watch().due = {};
}

void set_stop_flag(const std::atomic<bool>* const stop) {
  own_watch().stop = stop;
}

}  // namespace hiddenherd
