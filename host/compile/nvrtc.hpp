// NVIDIA's run-time compiler. It is loaded when first needed, so bifscan starts without it.
// Every function here throws Error if it cannot be loaded.
#pragma once

#include "host/support/context.hpp"

namespace bifscan {

/// "13.0".
std::string nvrtc_version();

struct GpuCode {
  /// Machine code for an sm_XX target; empty for compute_XX.
  std::string cubin;
  std::string ptx;
  /// With the registers and spills of each kernel.
  std::string log;
};

GpuCode run_nvrtc(const std::string& source, const std::string& target);

/// What CUDA can load on a GPU of this compute capability (89 for 8.9), from the cache if it is
/// there.
std::string compile_for_gpu(const std::string& source, int capability, Context& context);

} // namespace bifscan
