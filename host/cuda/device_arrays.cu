#include "bifscan/error.hpp"
#include "host/cuda/device_arrays.hpp"

#include <thrust/copy.h>
#include <thrust/device_vector.h>
#include <thrust/execution_policy.h>
#include <thrust/fill.h>
#include <thrust/iterator/counting_iterator.h>
#include <thrust/reduce.h>
#include <thrust/sequence.h>

#include <list>
#include <string>

namespace bifscan {

using kernel::i64;
using kernel::u32;
using kernel::u8;

struct IsBusy {
  __host__ __device__ bool operator()(u8 busy) const { return busy != 0; }
};

/// Thrust's temporary storage, kept between calls: freeing device memory would stall every stream.
class Scratch {
public:
  using value_type = char;

  char* allocate(std::ptrdiff_t bytes) {
    const auto words = static_cast<std::size_t>(bytes) / sizeof(i64) + 1;
    for (Block& block : blocks_) {
      if (!block.is_lent && block.words.size() >= words) return lend(block);
    }
    return lend(blocks_.emplace_back(2 * words));
  }

  void deallocate(const char* pointer, std::size_t /*bytes*/) {
    for (Block& block : blocks_) block.is_lent = block.is_lent && address_of(block) != pointer;
  }

private:
  struct Block {
    explicit Block(std::size_t size) : words(size) {}
    thrust::device_vector<i64> words;
    bool is_lent = false;
  };

  static char* address_of(Block& block) {
    return reinterpret_cast<char*>(block.words.data().get());
  }
  static char* lend(Block& block) {
    block.is_lent = true;
    return address_of(block);
  }

  std::list<Block> blocks_;
};

namespace {

/// Thrust reports CUDA's errors as exceptions of its own.
template <class Action> auto explained(const char* doing, Action action) {
  try {
    return action();
  } catch (const std::exception& error) {
    throw Error(std::string("CUDA failed while ") + doing + ": " + error.what() +
                "; --backend cpu gives the same results");
  }
}

std::size_t words_for(std::size_t bytes) { return (bytes + sizeof(i64) - 1) / sizeof(i64); }

} // namespace

struct DeviceArrays::Buffers {
  Strides strides{};
  cudaStream_t stream = nullptr;
  std::array<thrust::device_vector<i64>, kernel::array_count> arrays;
  thrust::device_vector<double> inputs;
  thrust::device_vector<u32> active;
  Scratch scratch;

  /// It says where the data is, so plain pointers serve. Reading through Thrust's own on the CPU
  /// binds a null reference, which UBSan refuses.
  auto policy() {
#if THRUST_DEVICE_SYSTEM == THRUST_DEVICE_SYSTEM_CUDA
    return thrust::cuda::par(scratch).on(stream);
#else // the tests run this file on the CPU
    return thrust::device(scratch);
#endif
  }
};

DeviceArrays::DeviceArrays(const Strides& bytes_per_cell, std::size_t capacity,
                           const std::vector<double>& inputs, cudaStream_t stream)
    : buffers_(std::make_unique<Buffers>()) {
  buffers_->strides = bytes_per_cell;
  buffers_->stream = stream;
  explained("allocating a tile", [&] {
    for (std::size_t i = 0; i < bytes_per_cell.size(); ++i) {
      buffers_->arrays[i] = thrust::device_vector<i64>(words_for(bytes_per_cell[i] * capacity));
    }
    buffers_->inputs = thrust::device_vector<double>(inputs.begin(), inputs.end());
    buffers_->active = thrust::device_vector<u32>(capacity);
  });
}

DeviceArrays::~DeviceArrays() {
  // After a kernel has failed, freeing fails too, and Thrust would throw that from a destructor.
  if (cudaStreamSynchronize(buffers_->stream) != cudaSuccess) static_cast<void>(buffers_.release());
}

void* DeviceArrays::data(kernel::Array array) {
  return buffers_->arrays[static_cast<std::size_t>(array)].data().get();
}

const double* DeviceArrays::inputs() { return buffers_->inputs.data().get(); }

const u32* DeviceArrays::active() { return buffers_->active.data().get(); }

void DeviceArrays::clear(std::size_t count) {
  explained("clearing a tile", [&] {
    for (std::size_t i = 0; i < buffers_->strides.size(); ++i) {
      const std::size_t words = words_for(buffers_->strides[i] * count);
      thrust::fill_n(buffers_->policy(), buffers_->arrays[i].begin(), words, i64{0});
    }
  });
}

void DeviceArrays::activate_all(std::size_t count) {
  const auto first = buffers_->active.begin();
  explained("listing the cells", [&] {
    thrust::sequence(buffers_->policy(), first, first + static_cast<std::ptrdiff_t>(count));
  });
}

std::size_t DeviceArrays::activate_busy(std::size_t count) {
  const thrust::counting_iterator<u32> cells(0);
  const auto* busy = static_cast<const u8*>(data(kernel::Array::busy));
  u32* const first = buffers_->active.data().get();
  return explained("compacting the cells", [&] {
    const auto last = cells + static_cast<std::ptrdiff_t>(count);
    return static_cast<std::size_t>(
        thrust::copy_if(buffers_->policy(), cells, last, busy, first, IsBusy{}) - first);
  });
}

i64 DeviceArrays::sum_steps(std::size_t count) {
  const auto* first = static_cast<const i64*>(data(kernel::Array::steps));
  return explained("counting the steps", [&] {
    return thrust::reduce(buffers_->policy(), first, first + static_cast<std::ptrdiff_t>(count),
                          i64{0});
  });
}

} // namespace bifscan
