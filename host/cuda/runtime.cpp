#include "host/cuda/runtime.hpp"

#include "host/support/fail.hpp"

namespace bifscan {
namespace {

const char* advice_on_cuda(cudaError_t code) {
  switch (code) {
  case cudaErrorMemoryAllocation:
    return "; other programs may be using the GPU's memory (see nvidia-smi)";
  case cudaErrorLaunchTimeout:
    return "; the display's watchdog ended a kernel: lower --max-period, or use a GPU that drives "
           "no display";
  case cudaErrorNoKernelImageForDevice:
  case cudaErrorUnsupportedPtxVersion:
    return "; update the driver, or build bifscan with a CUDA Toolkit that knows this GPU";
  case cudaErrorDevicesUnavailable: return "; another process holds the GPU exclusively";
  case cudaErrorSystemDriverMismatch: return "; the driver was updated: restart the machine";
  case cudaErrorECCUncorrectable: return "; the GPU's memory is faulty";
  default: return "; --backend cpu gives the same results";
  }
}

std::string cuda_release_text(int version) {
  return fmt::format("{}.{}", version / 1000, version % 1000 / 10);
}

} // namespace

void check_cuda(cudaError_t code, const std::string& doing) {
  if (code == cudaSuccess) return;
  fail("CUDA failed while {}: {} ({}){}", doing, cudaGetErrorString(code), cudaGetErrorName(code),
       advice_on_cuda(code));
}

int count_gpus() {
  int driver = 0;
  check_cuda(cudaDriverGetVersion(&driver), "looking for the driver");
  if (driver == 0) fail("no NVIDIA driver is installed (libcuda.so.1 was not found)");
  int count = 0;
  const cudaError_t code = cudaGetDeviceCount(&count);
  if (code == cudaErrorInsufficientDriver) {
    fail("the NVIDIA driver supports CUDA {}, and this bifscan needs {}; update the driver",
         cuda_release_text(driver), cuda_release_text(CUDART_VERSION));
  }
  if (code != cudaErrorNoDevice) check_cuda(code, "looking for GPUs");
  if (count == 0) fail("the NVIDIA driver sees no GPU; check nvidia-smi and CUDA_VISIBLE_DEVICES");
  return count;
}

GpuFacts facts_of_gpu(int index) {
  cudaDeviceProp properties{};
  check_cuda(cudaGetDeviceProperties(&properties, index),
             fmt::format("asking about GPU {}", index));
  return {index, static_cast<const char*>(properties.name),
          properties.major * 10 + properties.minor, properties.multiProcessorCount,
          properties.totalGlobalMem};
}

} // namespace bifscan
