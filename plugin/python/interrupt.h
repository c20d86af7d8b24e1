// Work that Python can interrupt.
#pragma once

#include <pybind11/pybind11.h>

#include <chrono>

#include "dsp/workers.h"

namespace jondo {

// Lets Ctrl-C through while the GIL is released, taking the GIL at most every 50 ms.
inline Workers interruptible_workers(int threads) {
  using Clock = std::chrono::steady_clock;
  return Workers(threads, [last = Clock::now()]() mutable {
    if (Clock::now() - last < std::chrono::milliseconds(50)) return;
    last = Clock::now();
    const pybind11::gil_scoped_acquire gil;
    if (PyErr_CheckSignals() != 0) throw pybind11::error_already_set();
  });
}

}  // namespace jondo
