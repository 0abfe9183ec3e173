// How the user stops a long computation. The core knows nothing of R, so the
// bindings say how to ask whether the user has pressed Ctrl-C.
#pragma once

#include <atomic>

namespace hiddenherd {

// Throws if the work should stop. Any thread may call it. A call costs one
// reading of the clock, so it belongs in a loop whose turns take from a
// microsecond to a fraction of a second.
void check_interrupt();

// From now on, check_interrupt() on this thread calls `ask` at its next call,
// and then about ten times a second. `ask` throws to stop the work, and may be
// null.
void set_interrupt_hook(void (*ask)());

// From now on, check_interrupt() on this thread throws once `stop` is true.
// A null pointer ends that.
void set_stop_flag(const std::atomic<bool>* stop);

}  // namespace hiddenherd
