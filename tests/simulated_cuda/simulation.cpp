#include "tests/simulated_cuda/simulation.hpp"

#include "host/compile/cpu_compiler.hpp"
#include "host/compile/nvrtc.hpp"
#include "kernels/launch.hpp"

#include <algorithm>
#include <cstring>
#include <list>
#include <map>

// The runtime leaves these types opaque.
struct CUstream_st {
  int gpu;
};

struct CUkern_st {
  void (*function)(bifscan::kernel::Launch);
  void (*place_thread)(unsigned block, unsigned block_size, unsigned thread);
};

struct CUlib_st {
  bifscan::SharedObject object;
  std::list<CUkern_st> kernels;
};

namespace bifscan {
namespace {

thread_local int current_gpu = 0;

std::map<const void*, std::size_t>& pinned_buffers() {
  static std::map<const void*, std::size_t> sizes;
  return sizes;
}

bool is_pinned(const void* address, std::size_t bytes) {
  return pinned_buffers().contains(address) && bytes <= pinned_buffers().at(address);
}

cudaError_t state_of_gpu() {
  const test::Simulation& gpu = test::simulation();
  return gpu.failing_launch >= 0 && gpu.launches > gpu.failing_launch ? gpu.failure : cudaSuccess;
}

/// What a kernel needs of CUDA C++ to compile as plain C++.
constexpr const char* cuda_words = R"(#define __global__ __attribute__((visibility("default")))
#define __grid_constant__
static thread_local struct { unsigned x; } blockIdx, blockDim, threadIdx;
extern "C" __global__ void place_thread(unsigned block, unsigned size, unsigned thread) {
  blockIdx.x = block, blockDim.x = size, threadIdx.x = thread;
}
)";

} // namespace

test::Simulation& test::simulation() {
  static Simulation state;
  return state;
}

std::string nvrtc_version() { return "simulated"; }

GpuCode run_nvrtc(const std::string& /*source*/, const std::string& /*target*/) {
  throw Error("the simulation makes no GPU code");
}

/// The "image" is the source itself, which loading compiles.
std::string compile_for_gpu(const std::string& source, int /*capability*/, Context& /*context*/) {
  return source;
}

} // namespace bifscan

using bifscan::test::simulation;

// The names are CUDA's.
// NOLINTBEGIN(readability-identifier-naming,readability-inconsistent-declaration-parameter-name)
const char* cudaGetErrorName(cudaError_t /*code*/) { return "simulated"; }
const char* cudaGetErrorString(cudaError_t /*code*/) { return "a simulated failure"; }

cudaError_t cudaDriverGetVersion(int* version) {
  *version = simulation().driver_version;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int* count) {
  if (simulation().driver_version < CUDART_VERSION) return cudaErrorInsufficientDriver;
  *count = simulation().gpus;
  return *count == 0 ? cudaErrorNoDevice : cudaSuccess;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int /*gpu*/) {
  std::ranges::copy("a simulation on the CPU", std::begin(properties->name));
  properties->multiProcessorCount = 1;
  return cudaSuccess;
}

cudaError_t cudaSetDevice(int gpu) {
  bifscan::current_gpu = gpu;
  return gpu < simulation().gpus ? cudaSuccess : cudaErrorInvalidDevice;
}

cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total) {
  *free = *total = simulation().free_memory;
  return cudaSuccess;
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned /*flags*/) {
  *stream = new CUstream_st{bifscan::current_gpu};
  ++simulation().open_handles;
  return cudaSuccess;
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
  delete stream;
  --simulation().open_handles;
  return cudaSuccess;
}

cudaError_t cudaStreamSynchronize(cudaStream_t /*stream*/) { return bifscan::state_of_gpu(); }
cudaError_t cudaDeviceSynchronize() { return bifscan::state_of_gpu(); }

cudaError_t cudaMallocHost(void** address, std::size_t bytes) {
  *address = ::operator new(bytes);
  bifscan::pinned_buffers()[*address] = bytes;
  ++simulation().open_handles;
  return cudaSuccess;
}

cudaError_t cudaFreeHost(void* address) {
  bifscan::pinned_buffers().erase(address);
  ::operator delete(address);
  --simulation().open_handles;
  return cudaSuccess;
}

cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream) {
  // Stricter than CUDA: a copy that is not from pinned memory would work there, but not overlap.
  if (!bifscan::is_pinned(kind == cudaMemcpyHostToDevice ? from : to, bytes))
    return cudaErrorInvalidValue;
  if (stream->gpu != bifscan::current_gpu) return cudaErrorInvalidResourceHandle;
  std::memcpy(to, from, bytes);
  return cudaSuccess;
}

cudaError_t cudaLibraryLoadData(cudaLibrary_t* library, const void* image,
                                cudaJitOption* /*options*/, void** /*values*/, unsigned /*count*/,
                                cudaLibraryOption* /*more*/, void** /*their_values*/,
                                unsigned /*their_count*/) {
  bifscan::Context context;
  const std::string source = bifscan::cuda_words + std::string(static_cast<const char*>(image));
  *library = new CUlib_st{
      bifscan::SharedObject(compile_for_cpu(source, bifscan::chosen_instruction_set(), context)),
      {}};
  ++simulation().open_handles;
  return cudaSuccess;
}

cudaError_t cudaLibraryUnload(cudaLibrary_t library) {
  delete library;
  --simulation().open_handles;
  return cudaSuccess;
}

cudaError_t cudaLibraryGetKernel(cudaKernel_t* kernel, cudaLibrary_t library, const char* name) {
  *kernel = &library->kernels.emplace_back(
      CUkern_st{library->object.function<void(bifscan::kernel::Launch)>(name),
                library->object.function<void(unsigned, unsigned, unsigned)>("place_thread")});
  return cudaSuccess;
}

cudaError_t cudaLaunchKernel(const void* function, dim3 grid, dim3 block, void** arguments,
                             std::size_t /*shared*/, cudaStream_t stream) {
  if (grid.x == 0 || block.x == 0 || block.x > 1024) return cudaErrorInvalidConfiguration;
  if (stream->gpu != bifscan::current_gpu) return cudaErrorInvalidResourceHandle;
  ++simulation().launches;
  ++simulation().launches_by_gpu.at(stream->gpu);
  simulation().most_threads = std::max(simulation().most_threads.load(), grid.x * block.x);
  const auto& kernel = *static_cast<const CUkern_st*>(function);
  for (unsigned index = grid.x * block.x; index-- > 0;) { // backwards: a GPU promises no order
    kernel.place_thread(index / block.x, block.x, index % block.x);
    kernel.function(*static_cast<const bifscan::kernel::Launch*>(arguments[0]));
  }
  return cudaSuccess;
}
// NOLINTEND(readability-identifier-naming,readability-inconsistent-declaration-parameter-name)
