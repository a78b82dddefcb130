// A stand-in for the CUDA runtime and NVRTC that runs kernels on the CPU, a thread index at a
// time. It is linked into one test program, and into nothing that is installed.
#pragma once

#include <cuda_runtime_api.h>

#include <array>
#include <atomic>

namespace bifscan::test {

struct Simulation {
  int driver_version = CUDART_VERSION;
  int gpus = 2;
  /// Little, so that even a small grid takes several tiles.
  std::size_t free_memory = 80'000;
  /// The launch with this number fails, as do all later calls that wait for the GPU.
  int failing_launch = -1;
  cudaError_t failure = cudaErrorLaunchTimeout;

  std::atomic<int> launches = 0;
  std::array<std::atomic<int>, 2> launches_by_gpu{};
  std::atomic<unsigned> most_threads = 0;
  /// Streams, libraries and pinned buffers that have not been released.
  std::atomic<int> open_handles = 0;
};

Simulation& simulation();

} // namespace bifscan::test
