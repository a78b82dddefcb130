#include "host/compile/nvrtc.hpp"
#include "host/cuda/cuda_backend.hpp"
#include "host/cuda/runtime.hpp"
#include "host/support/stopwatch.hpp"

#include <algorithm>
#include <array>

namespace bifscan {

double measure_gpu_peak(int device, Context& context) {
  constexpr int chains = 8;
  constexpr unsigned threads = 256;
  // The store never happens, but the compiler cannot know that, so it keeps the loop.
  const std::string source = R"(extern "C" __global__ void bifscan_peak(double* never, int rounds) {
  double x[8];
  for (int k = 0; k < 8; ++k) x[k] = threadIdx.x + k;
#pragma unroll 8
  for (int round = 0; round < rounds; ++round) {
    for (int k = 0; k < 8; ++k) x[k] = __fma_rn(x[k], 0.5, 0.25);
  }
  if (x[0] + x[1] + x[2] + x[3] + x[4] + x[5] + x[6] + x[7] < 0) *never = 0;
})";
  const GpuFacts gpu = facts_of_gpu(device);
  check_cuda(cudaSetDevice(device), "selecting " + gpu.name);
  const std::string image = compile_for_gpu(source, gpu.capability, context);
  cudaLibrary_t library = nullptr;
  check_cuda(cudaLibraryLoadData(&library, image.c_str(), nullptr, nullptr, 0, nullptr, nullptr, 0),
             "loading a kernel");
  const CudaOwner<cudaLibrary_t> owner(library);
  cudaKernel_t loop = nullptr;
  check_cuda(cudaLibraryGetKernel(&loop, library, "bifscan_peak"), "looking for bifscan_peak");

  const unsigned blocks = 16 * gpu.multiprocessors;
  double* never = nullptr;
  int rounds = 256;
  std::array<void*, 2> arguments{&never, &rounds};
  double best = 0;
  for (int trial = 0; trial < 20; ++trial) {
    const Stopwatch watch;
    check_cuda(cudaLaunchKernel(static_cast<const void*>(loop), dim3(blocks), dim3(threads),
                                arguments.data(), 0, nullptr),
               "launching bifscan_peak");
    check_cuda(cudaDeviceSynchronize(), "running bifscan_peak");
    const double seconds = watch.seconds();
    best = std::max(best, 1.0 * blocks * threads * chains * rounds / seconds);
    if (seconds < 0.05) rounds *= 2;
  }
  return best;
}

} // namespace bifscan
