// Runs a kernel's PTX, one thread after another.
#pragma once

#include "tests/stand_in/ptx/memory.hpp"

namespace bifscan::ptx {

/// Of the double-precision units, counted for each lane.
struct SlotUse {
  /// A warp takes at least as long as its busiest lane.
  u64 occupied = 0;
  /// By steps of the inner loop. Only right for a map whose step has no branch.
  u64 useful = 0;
};

/// Throws Fault with the line and the thread.
SlotUse run_kernel(const Function& kernel, Memory& memory, const void* argument, u32 blocks,
                   u32 block_size);

} // namespace bifscan::ptx
