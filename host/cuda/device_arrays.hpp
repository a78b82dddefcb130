// A tile's arrays in the GPU's memory. This is all the code that uses Thrust, and all that nvcc
// compiles.
#pragma once

#include "kernels/launch.hpp"

#include <cuda_runtime_api.h>

#include <array>
#include <cstddef>
#include <memory>
#include <vector>

namespace bifscan {

/// Each method works on the current device, in the given stream.
class DeviceArrays {
public:
  using Strides = std::array<std::size_t, kernel::array_count>;

  DeviceArrays(const Strides& bytes_per_cell, std::size_t capacity,
               const std::vector<double>& inputs, cudaStream_t stream);
  DeviceArrays(const DeviceArrays&) = delete;
  DeviceArrays& operator=(const DeviceArrays&) = delete;
  ~DeviceArrays();

  void* data(kernel::Array array);
  const double* inputs();
  const kernel::u32* active();

  void clear(std::size_t count);
  void activate_all(std::size_t count);
  std::size_t activate_busy(std::size_t count);
  kernel::i64 sum_steps(std::size_t count);

private:
  struct Buffers;
  std::unique_ptr<Buffers> buffers_;
};

} // namespace bifscan
