// The fastest that this machine does double-precision arithmetic: a loop of independent fused
// multiply-adds, compiled as the kernels are.
#pragma once

#include "host/support/context.hpp"

namespace bifscan {

/// In operations a second, a fused multiply-add counting as one, on all the context's threads.
double measure_cpu_peak(Context& context);

} // namespace bifscan
