// CUDA's runtime, with every error checked and explained.
#pragma once

#include <cuda_runtime_api.h>

#include <memory>
#include <string>

namespace bifscan {

/// Throws Error unless `code` is success. `doing` completes "CUDA failed while ...".
void check_cuda(cudaError_t code, const std::string& doing);

/// At least 1; throws Error naming what is missing otherwise.
int count_gpus();

struct GpuFacts {
  int index = 0;
  std::string name;
  int capability = 0; // 89 for 8.9
  int multiprocessors = 0;
  std::size_t memory = 0;
};

GpuFacts facts_of_gpu(int index);

// Nothing can be done about a failure to release, so those are not checked.
struct CudaRelease {
  void operator()(cudaStream_t stream) const { cudaStreamDestroy(stream); }
  void operator()(cudaLibrary_t library) const { cudaLibraryUnload(library); }
  void operator()(void* pinned) const { cudaFreeHost(pinned); }
};

template <class Handle>
using CudaOwner = std::unique_ptr<std::remove_pointer_t<Handle>, CudaRelease>;

} // namespace bifscan
