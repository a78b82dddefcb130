// The windows of measured steps over which weighted Birkhoff averages are taken. Window 0 has no
// weights; it only shows which tangents stay level. Launch::weights has an entry for each step of
// all.
#pragma once

#include "kernels/launch.hpp"

namespace bifscan::kernel {

constexpr int last_window = 5;
/// Launch::window outside them.
constexpr int no_window = -1;

/// In measured steps: 128, then 1024, 2048 and so on.
BIFSCAN_INLINE constexpr i64 window_end(int window) {
  return window == 0 ? method::stretch : i64{512} << window;
}

/// Whether cells may be on trial in it. Later than half way, too little would be saved.
BIFSCAN_INLINE bool has_trials(const Limits& limits, int window) {
  return limits.retires_circles && window <= last_window &&
         2 * window_end(window) <= limits.iterations;
}

/// For the means of a whole run: the length of the longest window that fits, and the place of its
/// first weight too; or 0. It is repeated, so that the last one ends with the run.
BIFSCAN_INLINE i64 averaging_steps(const Limits& limits) {
  int window = last_window - 1;
  while (window > 0 && window_end(window) > limits.iterations) --window;
  return window > 0 ? window_end(window) : 0;
}

} // namespace bifscan::kernel
