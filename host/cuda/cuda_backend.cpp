#include "host/cuda/cuda_backend.hpp"

#include "host/backend/driver.hpp"
#include "host/compile/nvrtc.hpp"
#include "host/cuda/cuda_workspace.hpp"
#include "host/support/fail.hpp"
#include "host/support/text.hpp"

#include <algorithm>

namespace bifscan {
namespace {

/// While one stream copies or compacts, the other computes.
constexpr std::size_t streams_per_gpu = 2;
/// For the tiles that the host holds, all threads together.
constexpr std::size_t host_bytes = 192 << 20;

std::size_t host_bytes_per_cell(const Job& job) {
  return job.result_bytes_per_cell() + job.bytes_per_cell(Array::varied);
}

/// The cells of one stream's tile, on the current device.
std::size_t tile_capacity(const Job& job, const GpuFacts& gpu, std::size_t gpu_count) {
  std::size_t free = 0;
  std::size_t total = 0;
  check_cuda(cudaMemGetInfo(&free, &total), "asking for the free memory of " + gpu.name);
  // Half is left for the kernels' stacks and for other programs.
  const std::size_t cell_bytes = job.bytes_per_cell() + sizeof(kernel::u32);
  const std::size_t fitting = free / 2 / streams_per_gpu / cell_bytes;
  if (fitting == 0) {
    fail("{} has only {} of memory free, too little for a single cell; see nvidia-smi", gpu.name,
         bytes_text(static_cast<double>(free)));
  }
  // Eight times saturation, so that the GPU stays busy after most cells have retired.
  const std::size_t useful = 8 * saturating_threads * gpu.multiprocessors;
  const std::size_t held =
      host_bytes / ((streams_per_gpu + 1) * gpu_count) / host_bytes_per_cell(job);
  return std::min({fitting, useful, std::max<std::size_t>(held, 1)});
}

class CudaSolver : public Solver {
public:
  CudaSolver(const Job& job, const std::vector<int>& devices, Context& context) {
    for (const int index : devices) {
      const GpuFacts gpu = facts_of_gpu(index);
      check_cuda(cudaSetDevice(index), "selecting " + gpu.name);
      const GpuKernels kernels = load_kernels(job, gpu, context);
      const std::size_t capacity = tile_capacity(job, gpu, devices.size());
      for (std::size_t stream = 0; stream < streams_per_gpu; ++stream) {
        drivers_.add(std::make_unique<Driver>(job, make_cuda_workspace(job, gpu, kernels, capacity),
                                              context));
      }
      names_.push_back(gpu.name);
      tile_cells_ = std::max(tile_cells_, capacity);
    }
    // More threads than streams, because each goes on to compress its tile.
    const std::size_t affordable = host_bytes / (tile_cells_ * host_bytes_per_cell(job));
    threads_ = static_cast<int>(std::max((streams_per_gpu + 1) * devices.size(),
                                         std::min<std::size_t>(affordable, context.threads())));
  }

  std::string device() const override { return join(names_); }
  std::size_t preferred_cells() const override { return tile_cells_; }
  int preferred_threads() const override { return threads_; }
  void solve(Batch& batch) override { drivers_.solve(batch); }

private:
  GpuKernels load_kernels(const Job& job, const GpuFacts& gpu, Context& context) {
    GpuKernels kernels{};
    for (const Module module : job.modules) {
      context.check_stop();
      // CUDA loads lazily, so the image must live as long as the library.
      const std::string& image =
          *images_.emplace_back(std::make_unique<std::string>(compile_for_gpu(
              cuda_source(job.system, job.options_for(module)), gpu.capability, context)));
      cudaLibrary_t library = nullptr;
      check_cuda(
          cudaLibraryLoadData(&library, image.c_str(), nullptr, nullptr, 0, nullptr, nullptr, 0),
          "loading the kernels on " + gpu.name);
      libraries_.emplace_back(library);
      for (const Entry entry : entries_of(module)) {
        check_cuda(cudaLibraryGetKernel(&kernels[static_cast<std::size_t>(entry)], library,
                                        symbol_of(entry).c_str()),
                   "looking for " + symbol_of(entry));
      }
    }
    return kernels;
  }

  std::vector<std::unique_ptr<std::string>> images_;
  std::vector<CudaOwner<cudaLibrary_t>> libraries_;
  DriverPool drivers_;
  std::vector<std::string> names_;
  std::size_t tile_cells_ = 1;
  int threads_ = 1;
};

} // namespace

std::vector<std::string> describe_gpus() {
  std::vector<std::string> descriptions(count_gpus());
  for (int index = 0; index < std::ssize(descriptions); ++index) {
    const GpuFacts gpu = facts_of_gpu(index);
    descriptions[index] =
        fmt::format("{}: {}, sm_{}, {} multiprocessors, {}", index, gpu.name, gpu.capability,
                    gpu.multiprocessors, bytes_text(static_cast<double>(gpu.memory)));
  }
  return descriptions;
}

std::unique_ptr<Solver> make_cuda_solver(const Job& job, const std::vector<int>& devices,
                                         Context& context) {
  const int count = count_gpus();
  for (const int index : devices) {
    if (index < 0 || index >= count) {
      refuse("--device {}: the GPUs here are numbered 0 to {}; see 'bifscan devices'", index,
             count - 1);
    }
  }
  return std::make_unique<CudaSolver>(job, devices.empty() ? std::vector{0} : devices, context);
}

} // namespace bifscan
