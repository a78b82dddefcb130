// The driver's functions. They are stricter than NVIDIA's: a stream does nothing until it is waited
// for, a copy must be from or to pinned memory, and a handle serves only the card that made it.
#include "tests/stand_in/stand_in.hpp"

#include <cuda.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <iostream>
#include <mutex>
#include <utility>

using bifscan::test::stand_in;
using bifscan::test::StandIn;
namespace ptx = bifscan::ptx;

// The names are CUDA's.
// NOLINTBEGIN(readability-identifier-naming,readability-inconsistent-declaration-parameter-name)
struct CUstream_st {
  StandIn::Card* card;
  std::vector<std::function<void()>> work;
};

struct CUfunc_st {
  std::string name;
  const ptx::Function* code;
  const CUmod_st* module;
};

struct CUmod_st {
  StandIn::Card* card;
  ptx::Program program;
  std::deque<CUfunc_st> kernels;
};

namespace {

thread_local StandIn::Card* current = nullptr;
std::mutex mutex;
ptx::Allocations on_card;
ptx::Allocations pinned;

/// Null unless all of it lies in one allocation.
ptx::u8* bytes_at(const ptx::Allocations& allocations, ptx::u64 address, std::size_t size) {
  const std::lock_guard lock(mutex);
  const auto next = allocations.upper_bound(address);
  if (next == allocations.begin()) return nullptr;
  const auto& [first, allocation] = *std::prev(next);
  return address - first + size <= allocation->bytes.size() ? &allocation->bytes[address - first]
                                                            : nullptr;
}

ptx::u8* allocate(ptx::Allocations& allocations, std::size_t size) {
  const auto allocation = std::make_shared<ptx::Allocation>(size);
  const std::lock_guard lock(mutex);
  allocations[reinterpret_cast<ptx::u64>(allocation->bytes.data())] = allocation;
  ++stand_in().open_handles;
  return allocation->bytes.data();
}

CUresult release(ptx::Allocations& allocations, ptx::u64 address) {
  const std::lock_guard lock(mutex);
  stand_in().open_handles -= static_cast<int>(allocations.erase(address));
  return CUDA_SUCCESS;
}

template <class Handle> CUresult open(Handle** handle, Handle made) {
  if (current == nullptr) return CUDA_ERROR_INVALID_CONTEXT;
  *handle = new Handle(std::move(made));
  ++stand_in().open_handles;
  return CUDA_SUCCESS;
}

template <class Handle> CUresult close(Handle* handle) {
  if (handle->card != current) return CUDA_ERROR_INVALID_CONTEXT;
  delete handle;
  --stand_in().open_handles;
  return CUDA_SUCCESS;
}

CUresult enqueue(CUstream stream, bool is_valid, std::function<void()> work) {
  if (stream->card != current) return CUDA_ERROR_INVALID_HANDLE;
  if (!is_valid) return CUDA_ERROR_INVALID_VALUE;
  stream->work.push_back(std::move(work));
  return CUDA_SUCCESS;
}

CUresult copy(ptx::u8* to, const ptx::u8* from, std::size_t size, CUstream stream) {
  return enqueue(stream, to != nullptr && from != nullptr, [=] { std::memcpy(to, from, size); });
}

void run(const CUfunc_st& kernel, const std::vector<ptx::u8>& argument, unsigned blocks,
         unsigned threads) {
  if (++current->launches == stand_in().failing_launch && current == stand_in().state.data())
    current->failure = CUDA_ERROR_LAUNCH_TIMEOUT;
  if (current->failure != CUDA_SUCCESS) return;
  std::unique_lock lock(mutex);
  ptx::Memory memory(on_card, kernel.module->program, argument, blocks * threads);
  lock.unlock();
  const ptx::SlotUse use = run_kernel(*kernel.code, memory, argument.data(), blocks, threads);
  lock.lock();
  stand_in().launches_by_kernel[kernel.name].push_back(use);
  auto& largest = stand_in().largest_launch;
  if (blocks * threads > largest.first * largest.second) largest = {blocks, threads};
}

template <class Value> CUresult answer(Value* place, std::type_identity_t<Value> value) {
  *place = value;
  return CUDA_SUCCESS;
}

} // namespace

CUresult cuGetErrorName(CUresult /*code*/, const char** name) { return answer(name, "STAND_IN"); }
CUresult cuGetErrorString(CUresult /*code*/, const char** text) {
  return answer(text, "a failure of the stand-in");
}
CUresult cuDriverGetVersion(int* version) { return answer(version, stand_in().driver); }

CUresult cuInit(unsigned /*flags*/) {
  while (stand_in().init < 0) pause();
  return stand_in().cards.empty() ? CUDA_ERROR_NO_DEVICE : static_cast<CUresult>(stand_in().init);
}

CUresult cuDeviceGetCount(int* count) {
  return answer(count, static_cast<int>(stand_in().cards.size()));
}
CUresult cuDeviceGet(CUdevice* device, int index) { return answer(device, index); }
CUresult cuDeviceTotalMem(std::size_t* bytes, CUdevice /*device*/) {
  return answer(bytes, stand_in().memory);
}

CUresult cuDeviceGetName(char* name, int size, CUdevice device) {
  std::strncpy(name, ("Stand-in " + std::to_string(device) + ", on the CPU").c_str(), size);
  return CUDA_SUCCESS;
}

CUresult cuDeviceGetAttribute(int* value, CUdevice_attribute which, CUdevice device) {
  switch (which) {
  case CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR:
    return answer(value, stand_in().cards.at(device) / 10);
  case CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR:
    return answer(value, stand_in().cards.at(device) % 10);
  case CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT: return answer(value, stand_in().multiprocessors);
  case CU_DEVICE_ATTRIBUTE_MAX_THREADS_PER_MULTIPROCESSOR: return answer(value, 32);
  default: return CUDA_ERROR_INVALID_VALUE;
  }
}

CUresult cuDevicePrimaryCtxSetFlags(CUdevice device, unsigned flags) {
  stand_in().state.at(device).flags = flags;
  return CUDA_SUCCESS;
}

CUresult cuDevicePrimaryCtxRetain(CUcontext* context, CUdevice device) {
  return answer(context, reinterpret_cast<CUcontext>(&stand_in().state.at(device)));
}
CUresult cuCtxSetCurrent(CUcontext context) {
  return answer(&current, reinterpret_cast<StandIn::Card*>(context));
}
CUresult cuMemGetInfo(std::size_t* free, std::size_t* total) {
  return answer(free, *total = stand_in().memory);
}

CUresult cuMemAlloc(CUdeviceptr* address, std::size_t size) {
  constexpr std::size_t for_tables = 1 << 20; // what a real card always has to spare
  if (size > stand_in().memory + for_tables) return CUDA_ERROR_OUT_OF_MEMORY;
  return answer(address, reinterpret_cast<CUdeviceptr>(allocate(on_card, size)));
}

CUresult cuMemFree(CUdeviceptr address) { return release(on_card, address); }
CUresult cuMemAllocHost(void** address, std::size_t size) {
  return answer(address, allocate(pinned, size));
}
CUresult cuMemFreeHost(void* address) {
  return release(pinned, reinterpret_cast<ptx::u64>(address));
}

CUresult cuMemsetD8Async(CUdeviceptr address, unsigned char value, std::size_t size,
                         CUstream stream) {
  ptx::u8* const bytes = bytes_at(on_card, address, size);
  return enqueue(stream, bytes != nullptr, [=] { std::memset(bytes, value, size); });
}

CUresult cuMemcpyHtoDAsync(CUdeviceptr to, const void* from, std::size_t size, CUstream stream) {
  return copy(bytes_at(on_card, to, size), bytes_at(pinned, reinterpret_cast<ptx::u64>(from), size),
              size, stream);
}

CUresult cuMemcpyDtoHAsync(void* to, CUdeviceptr from, std::size_t size, CUstream stream) {
  return copy(bytes_at(pinned, reinterpret_cast<ptx::u64>(to), size), bytes_at(on_card, from, size),
              size, stream);
}

CUresult cuStreamCreate(CUstream* stream, unsigned flags) {
  return flags == CU_STREAM_NON_BLOCKING ? open(stream, {current, {}}) : CUDA_ERROR_INVALID_VALUE;
}

CUresult cuStreamDestroy(CUstream stream) { return close(stream); }

CUresult cuStreamSynchronize(CUstream stream) try {
  for (const auto& work : std::exchange(stream->work, {})) work();
  return static_cast<CUresult>(current->failure.load());
} catch (const ptx::Fault& fault) {
  std::cerr << fault.what() << '\n';
  return static_cast<CUresult>(current->failure = CUDA_ERROR_ILLEGAL_ADDRESS);
}

CUresult cuModuleLoadData(CUmodule* module, const void* image) try {
  std::string text = static_cast<const char*>(image);
  if (text.starts_with("\177ELF")) return CUDA_ERROR_NO_BINARY_FOR_GPU; // see libnvrtc.cpp
  if (stand_in().alter_ptx) stand_in().alter_ptx(text);
  return open(module, {current, ptx::parse(text), {}});
} catch (const ptx::Fault& fault) {
  std::cerr << fault.what() << '\n';
  return CUDA_ERROR_INVALID_PTX;
}

CUresult cuModuleUnload(CUmodule module) { return close(module); }

CUresult cuModuleGetFunction(CUfunction* kernel, CUmodule module, const char* name) {
  if (!module->program.functions.contains(name)) return CUDA_ERROR_NOT_FOUND;
  return answer(kernel, &module->kernels.emplace_back(
                            CUfunc_st{name, &module->program.functions.at(name), module}));
}

CUresult cuFuncGetAttribute(int* value, CUfunction_attribute which, CUfunction kernel) {
  if (which != CU_FUNC_ATTRIBUTE_LOCAL_SIZE_BYTES) return CUDA_ERROR_INVALID_VALUE;
  return answer(value, stand_in().stack > 0 ? stand_in().stack
                                            : static_cast<int>(kernel->code->stack_bytes));
}

CUresult cuLaunchKernel(CUfunction kernel, unsigned blocks, unsigned blocks_y, unsigned blocks_z,
                        unsigned threads, unsigned threads_y, unsigned threads_z,
                        unsigned /*shared*/, CUstream stream, void** arguments, void** /*more*/) {
  const auto* const bytes = static_cast<const ptx::u8*>(arguments[0]);
  const std::vector<ptx::u8> argument(bytes, bytes + kernel->code->argument_bytes);
  const bool is_valid = kernel->module->card == current && blocks > 0 && threads > 0 &&
                        threads <= 1024 && blocks_y * blocks_z * threads_y * threads_z == 1;
  return enqueue(stream, is_valid, [=] { run(*kernel, argument, blocks, threads); });
}
// NOLINTEND(readability-identifier-naming,readability-inconsistent-declaration-parameter-name)
