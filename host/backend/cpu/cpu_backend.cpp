#include "host/backend/cpu/cpu_backend.hpp"

#include "host/backend/driver.hpp"
#include "host/support/text.hpp"

#include <algorithm>
#include <cstring>
#include <future>
#include <numeric>

namespace bifscan {
namespace {

using CpuKernel = void(const kernel::Launch*);
using CpuKernels = std::array<CpuKernel*, entry_count>;

class CpuWorkspace : public Workspace {
public:
  CpuWorkspace(const Job& job, const CpuKernels& kernels, std::size_t lanes)
      : job_(job), kernels_(kernels), lanes_(lanes) {}

  std::size_t capacity() const override {
    constexpr std::size_t cache_bytes = 1 << 20;
    return std::max<std::size_t>(cache_bytes / job_.bytes_per_cell() / lanes_, 1) * lanes_;
  }

  std::size_t saturation() const override { return lanes_; }

  void load(const double* varied, std::size_t count) override {
    count_ = count;
    for (int i = 0; i < kernel::array_count; ++i) {
      arrays_[i].resize(count * job_.bytes_per_cell(static_cast<Array>(i)));
      std::ranges::fill(arrays_[i], std::byte{});
    }
    std::copy_n(varied, count * job_.varied_inputs.size(), array<double>(Array::varied));
    activate_all();
  }

  void activate_all() override {
    busy_.resize(count_);
    std::iota(busy_.begin(), busy_.end(), 0);
    active_ = busy_.data();
  }

  std::size_t activate_busy() override {
    const auto* busy = array<kernel::u8>(Array::busy);
    std::erase_if(busy_, [&](kernel::u32 cell) { return busy[cell] == 0; });
    active_ = busy_.data();
    return busy_.size();
  }

  std::size_t activate_candidates() override {
    const auto* is_candidate = array<kernel::u8>(Array::candidate);
    candidates_.clear();
    std::ranges::copy_if(busy_, std::back_inserter(candidates_),
                         [&](kernel::u32 cell) { return is_candidate[cell] != 0; });
    active_ = candidates_.data();
    return candidates_.size();
  }

  void run(Entry entry, kernel::Launch launch, std::size_t first) override {
    launch.cells = active_ + first;
    launch.inputs = job_.inputs.data();
    for (int i = 0; i < kernel::array_count; ++i) launch.arrays[i] = arrays_[i].data();
    kernels_[static_cast<std::size_t>(entry)](&launch);
  }

  std::int64_t sum_steps() override {
    const auto* steps = array<kernel::i64>(Array::steps);
    return std::accumulate(steps, steps + count_, kernel::i64{0});
  }

  void fetch(Array which, std::byte* destination) override {
    std::ranges::copy(arrays_[static_cast<std::size_t>(which)], destination);
  }

private:
  template <class Value> Value* array(Array which) {
    return reinterpret_cast<Value*>(arrays_[static_cast<std::size_t>(which)].data());
  }

  const Job& job_;
  const CpuKernels& kernels_;
  std::size_t lanes_;
  std::size_t count_ = 0;
  std::vector<kernel::u32> busy_;
  std::vector<kernel::u32> candidates_;
  const kernel::u32* active_ = nullptr;
  std::array<std::vector<std::byte>, kernel::array_count> arrays_;
};

class CpuSolver : public Solver {
public:
  CpuSolver(const Job& job, const InstructionSet& instructions, Context& context)
      : instructions_(instructions), threads_(context.threads()) {
    const LaneShape shape = lane_shape_for(job, instructions);
    std::vector<std::pair<std::vector<Entry>, std::future<std::string>>> parts;
    for (const Module module : job.modules) {
      for (const std::vector<Entry>& entries : parts_of(module)) {
        const auto compile = [&, module, entries] {
          return compile_for_cpu(cpu_source(job.system, job.options_for(module), shape, entries),
                                 instructions, context);
        };
        parts.emplace_back(entries, std::async(std::launch::async, compile));
      }
    }
    for (auto& [entries, binary] : parts) {
      objects_.push_back(std::make_unique<SharedObject>(binary.get()));
      for (const Entry entry : entries) {
        kernels_[static_cast<std::size_t>(entry)] =
            objects_.back()->function<CpuKernel>(symbol_of(entry));
      }
    }
    for (int i = 0; i < threads_; ++i) {
      auto workspace =
          std::make_unique<CpuWorkspace>(job, kernels_, shape.width * shape.interleave);
      drivers_.add(std::make_unique<Driver>(job, std::move(workspace), context));
    }
  }

  std::string device() const override {
    return describe_cpu(instructions_) + ", " + std::to_string(threads_) +
           (threads_ == 1 ? " thread" : " threads");
  }
  int preferred_threads() const override { return threads_; }
  void solve(Batch& batch) override { drivers_.solve(batch); }

private:
  InstructionSet instructions_;
  int threads_;
  std::vector<std::unique_ptr<SharedObject>> objects_;
  CpuKernels kernels_{};
  DriverPool drivers_;
};

} // namespace

LaneShape lane_shape_for(const Job& job, const InstructionSet& instructions) {
  const int cost = job.system.step_with_tangent.cost();
  const int size = job.system.dimension;
  if (size > 4 || cost > 400) return {instructions.width, 1};
  if (size > 2 || cost > 150 || instructions.width < 4) return {instructions.width, 2};
  return {instructions.width, 4};
}

std::string describe_cpu(const InstructionSet& instructions) {
  const std::string facts = read_bytes("/proc/cpuinfo", 1).value_or("");
  for (const std::string& line : split(facts, '\n')) {
    if (line.starts_with("model name")) return split(line, ':').back() + ", " + instructions.name;
  }
  return "CPU, " + instructions.name;
}

std::unique_ptr<Solver> make_cpu_solver(const Job& job, const InstructionSet& instructions,
                                        Context& context) {
  return std::make_unique<CpuSolver>(job, instructions, context);
}

} // namespace bifscan
