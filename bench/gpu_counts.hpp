// What can be learnt of a GPU kernel's speed without a GPU: its instructions and its registers.
#pragma once

#include "host/compile/nvrtc.hpp"

#include <map>

namespace bifscan::bench {

struct KernelUse {
  int registers = 0;
  int spill_bytes = 0;
};

/// By function name, from the log of the assembler.
std::map<std::string, KernelUse> resources_in(const std::string& log);

struct LoopCount {
  /// Double-precision instructions for each step, on the usual path through the inner loop.
  double instructions = 0;
  /// Of those, divisions and square roots, each of which the assembler expands to about ten.
  double divisions = 0;
};

/// Of the Lyapunov loop in `ptx`.
LoopCount count_inner_loop(const std::string& ptx);

/// The share of a multiprocessor's threads that can be resident, in blocks of 128.
double occupancy(int registers, int most_threads);

} // namespace bifscan::bench
