#include "host/backend/cuda/cuda_workspace.hpp"

#include "host/backend/cuda/sizing.hpp"
#include "host/backend/cuda/stream.hpp"

#include <algorithm>
#include <deque>

namespace bifscan {
namespace {

constexpr std::size_t most_pinned_bytes = 8 << 20;

class CudaWorkspace : public Workspace {
public:
  CudaWorkspace(const Job& job, Gpu gpu, const GpuKernels& kernels, std::size_t capacity)
      : job_(job), gpu_(std::move(gpu)), kernels_(kernels), capacity_(capacity),
        stream_(std::min(most_pinned_bytes, capacity * job.bytes_per_cell())),
        lists_(stream_.make_lists()) {
    for (int i = 0; i < kernel::array_count; ++i)
      arrays_[i] = allocate(capacity * job.bytes_per_cell(static_cast<Array>(i)));
    active_ = static_cast<kernel::u32*>(allocate(capacity * sizeof(kernel::u32)));
    inputs_ = allocate(job.inputs.size() * sizeof(double));
    stream_.upload(inputs_, job.inputs.data(), job.inputs.size() * sizeof(double));
  }

  std::size_t capacity() const override { return capacity_; }
  std::size_t saturation() const override { return gpu_.multiprocessors * saturating_threads; }

  void load(const double* varied, std::size_t count) override {
    gpu_.select(); // the current card belongs to the thread, and threads take turns here
    count_ = count;
    for (int i = 0; i < kernel::array_count; ++i)
      stream_.clear(arrays_[i], bytes_of(static_cast<Array>(i)));
    activate_all();
    stream_.upload(array<void>(Array::varied), varied, bytes_of(Array::varied));
  }

  void activate_all() override { lists_->list_all(active_, count_); }
  std::size_t activate_busy() override {
    return lists_->list_flagged(active_, array<kernel::u8>(Array::busy), count_);
  }
  std::size_t activate_candidates() override {
    return lists_->list_flagged(active_, array<kernel::u8>(Array::candidate), count_);
  }
  std::int64_t sum_steps() override {
    return lists_->sum(array<kernel::i64>(Array::steps), count_);
  }

  void run(Entry entry, kernel::Launch launch, std::size_t first) override {
    launch.cells = active_ + first;
    launch.inputs = static_cast<const double*>(inputs_);
    std::ranges::copy(arrays_, std::begin(launch.arrays));
    const unsigned threads = threads_per_block(launch.count, gpu_.multiprocessors);
    stream_.run(kernels_[static_cast<std::size_t>(entry)], symbol_of(entry),
                (launch.count + threads - 1) / threads, threads, &launch);
  }

  void fetch(Array which, std::byte* destination) override {
    stream_.download(destination, array<void>(which), bytes_of(which));
  }

private:
  void* allocate(std::size_t bytes) {
    if (bytes == 0) return nullptr;
    cu::Owner& memory = memory_.emplace_back(cu::free);
    cu::check(cu::allocate(&memory.handle, bytes), "allocating a tile");
    return memory.handle;
  }

  template <class Value> Value* array(Array which) {
    return static_cast<Value*>(arrays_[static_cast<std::size_t>(which)]);
  }
  std::size_t bytes_of(Array which) const { return count_ * job_.bytes_per_cell(which); }

  const Job& job_;
  Gpu gpu_;
  GpuKernels kernels_;
  std::size_t capacity_;
  std::size_t count_ = 0;
  Stream stream_;
  std::unique_ptr<CellLists> lists_;
  std::deque<cu::Owner> memory_;
  std::array<void*, kernel::array_count> arrays_{};
  kernel::u32* active_ = nullptr;
  void* inputs_ = nullptr;
};

} // namespace

std::unique_ptr<Workspace> make_cuda_workspace(const Job& job, const Gpu& gpu,
                                               const GpuKernels& kernels, std::size_t capacity) {
  return std::make_unique<CudaWorkspace>(job, gpu, kernels, capacity);
}

} // namespace bifscan
