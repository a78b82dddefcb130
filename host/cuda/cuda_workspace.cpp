#include "host/cuda/cuda_workspace.hpp"

#include "host/cuda/device_arrays.hpp"

#include <algorithm>
#include <cstring>

namespace bifscan {
namespace {

constexpr unsigned block_threads = 128;
constexpr std::size_t most_pinned_bytes = 8 << 20;

class CudaWorkspace : public Workspace {
public:
  CudaWorkspace(const Job& job, GpuFacts gpu, const GpuKernels& kernels, std::size_t capacity)
      : job_(job), gpu_(std::move(gpu)), kernels_(kernels), capacity_(capacity),
        pinned_bytes_(std::min(most_pinned_bytes, capacity * job.bytes_per_cell())) {
    select_gpu();
    cudaStream_t stream = nullptr;
    check_cuda(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), "creating a stream");
    stream_.reset(stream);
    void* pinned = nullptr;
    check_cuda(cudaMallocHost(&pinned, pinned_bytes_), "allocating pinned memory");
    pinned_.reset(pinned);

    DeviceArrays::Strides strides{};
    for (int i = 0; i < kernel::array_count; ++i)
      strides[i] = job.bytes_per_cell(static_cast<Array>(i));
    arrays_ = std::make_unique<DeviceArrays>(strides, capacity, job.inputs, stream);
    check_cuda(cudaDeviceSynchronize(), "allocating a tile"); // that ran in the default stream
  }

  CudaWorkspace(const CudaWorkspace&) = delete;
  CudaWorkspace& operator=(const CudaWorkspace&) = delete;
  ~CudaWorkspace() override { cudaSetDevice(gpu_.index); }

  std::size_t capacity() const override { return capacity_; }
  std::size_t saturation() const override { return gpu_.multiprocessors * saturating_threads; }

  void load(const double* varied, std::size_t count) override {
    select_gpu(); // the current device belongs to the thread, and threads take turns here
    count_ = count;
    arrays_->clear(count);
    activate_all();
    auto* device = static_cast<char*>(arrays_->data(Array::varied));
    in_pieces(Array::varied, [&](std::size_t offset, std::size_t bytes) {
      std::memcpy(pinned_.get(), reinterpret_cast<const char*>(varied) + offset, bytes);
      copy(device + offset, pinned_.get(), bytes, cudaMemcpyHostToDevice);
    });
  }

  void activate_all() override { arrays_->activate_all(count_); }
  std::size_t activate_busy() override { return arrays_->activate_busy(count_); }
  std::int64_t sum_steps() override { return arrays_->sum_steps(count_); }

  void run(Entry entry, kernel::Launch launch, std::size_t first) override {
    launch.cells = arrays_->active() + first;
    launch.inputs = arrays_->inputs();
    for (int i = 0; i < kernel::array_count; ++i)
      launch.arrays[i] = arrays_->data(static_cast<Array>(i));
    const dim3 blocks((launch.count + block_threads - 1) / block_threads);
    void* argument = &launch;
    check_cuda(cudaLaunchKernel(static_cast<const void*>(kernels_[static_cast<std::size_t>(entry)]),
                                blocks, dim3(block_threads), &argument, 0, stream_.get()),
               "launching " + symbol_of(entry));
    check_cuda(cudaStreamSynchronize(stream_.get()), "running " + symbol_of(entry));
  }

  void fetch(Array array, std::byte* destination) override {
    const auto* device = static_cast<const char*>(arrays_->data(array));
    in_pieces(array, [&](std::size_t offset, std::size_t bytes) {
      copy(pinned_.get(), device + offset, bytes, cudaMemcpyDeviceToHost);
      std::memcpy(destination + offset, pinned_.get(), bytes);
    });
  }

private:
  void select_gpu() const { check_cuda(cudaSetDevice(gpu_.index), "selecting " + gpu_.name); }

  template <class Transfer> void in_pieces(Array array, Transfer transfer) {
    const std::size_t total = count_ * job_.bytes_per_cell(array);
    for (std::size_t offset = 0; offset < total; offset += pinned_bytes_) {
      transfer(offset, std::min(pinned_bytes_, total - offset));
    }
  }

  /// Waits for this stream only: the GPU's other stream keeps its kernels running meanwhile.
  void copy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind) {
    check_cuda(cudaMemcpyAsync(to, from, bytes, kind, stream_.get()), "copying a tile");
    check_cuda(cudaStreamSynchronize(stream_.get()), "copying a tile");
  }

  const Job& job_;
  GpuFacts gpu_;
  GpuKernels kernels_;
  std::size_t capacity_;
  std::size_t pinned_bytes_;
  std::size_t count_ = 0;
  CudaOwner<cudaStream_t> stream_;
  CudaOwner<void*> pinned_;
  std::unique_ptr<DeviceArrays> arrays_;
};

} // namespace

std::unique_ptr<Workspace> make_cuda_workspace(const Job& job, const GpuFacts& gpu,
                                               const GpuKernels& kernels, std::size_t capacity) {
  return std::make_unique<CudaWorkspace>(job, gpu, kernels, capacity);
}

} // namespace bifscan
