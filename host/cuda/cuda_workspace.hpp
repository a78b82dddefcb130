// One CUDA stream, with a tile's worth of device memory and a pinned buffer for transfers.
#pragma once

#include "host/backend/workspace.hpp"
#include "host/cuda/runtime.hpp"

namespace bifscan {

using GpuKernels = std::array<cudaKernel_t, entry_count>;

/// A launch needs this many threads on each multiprocessor to keep its arithmetic busy.
constexpr std::size_t saturating_threads = 256;

std::unique_ptr<Workspace> make_cuda_workspace(const Job& job, const GpuFacts& gpu,
                                               const GpuKernels& kernels, std::size_t capacity);

} // namespace bifscan
