// The interface of the backends: a Job says what to compute, a Batch holds the cells' inputs and
// results, and a Solver does the work.
#pragma once

#include "host/backend/measure_kernel.hpp"
#include "host/compile/codegen.hpp"
#include "kernels/orbit/averaging_windows.hpp"

#include <array>
#include <cstddef>

namespace bifscan::backend {

using kernel::Array;

/// The version of the rules by which the kernels classify orbits. host/orbits/rules.hpp has the
/// earlier versions too.
constexpr int current_method = kernel::method::version;

/// Identifies one run of a cell. A cell can be run several times, with more steps each time.
struct Attempt {
  /// The round of refinement, or 0 before any refinement.
  int round = 0;
  /// Whether the round is being repeated with its measured steps added to its transient. That
  /// happens when the orbit fell into an invariant subspace during those steps.
  bool is_repeat = false;
};

struct Job {
  model::System system;
  /// Module::classify and the second passes that follow it, or Module::stability alone.
  std::vector<compile::Module> modules{compile::Module::classify};
  /// The measures that have kernels of their own. These kernels run after the modules.
  std::vector<MeasureKernel> measures = {};
  int exponent_count = 1;
  /// Which statistics Module::summary must compute.
  bool has_range = false;
  bool has_rotation = false;
  /// Whether the range is accumulated in the same loop as the exponents, which saves most cells a
  /// second pass.
  bool accumulates_range = false;
  /// Whether the host computes the measures of derived.hpp.
  bool has_derived_measures = false;
  kernel::Limits limits{};
  /// The maximum number of rounds of refinement.
  int refine = 0;
  /// The maximum number of cells in a batch of this job.
  std::size_t most_cells = SIZE_MAX;
  /// The version of the classification rules. Only the reference backend supports earlier versions.
  int method = current_method;
  /// The input values that all cells share, and the indices of the inputs that vary from cell to
  /// cell. See kernel::Launch.
  std::vector<double> inputs = {};
  std::vector<int> varied_inputs = {};
  /// Whether each cell finds the fixed point of --near by continuation, from parameter values at
  /// which that point is known.
  bool follows_point = false;

  /// The number of doubles in each cell that say where that cell's continuation of the fixed point
  /// begins, or 0 without `follows_point`. See kernel::Launch.
  int path_origin_size() const;
  /// The number of doubles that all the measures' kernels give for one cell.
  int measure_value_count() const;
  bool has(compile::Module module) const;
  bool takes_weighted_averages() const {
    return kernel::has_trials(limits_for(compile::Module::classify, {refine}), 1) ||
           has(compile::Module::summary);
  }
  /// The step counts and other limits of a module in an attempt. Each round of refinement takes ten
  /// times as many steps, but a diagram always records the same number of steps.
  kernel::Limits limits_for(compile::Module module, Attempt attempt) const;
  /// What a backend must compile: the modules, and then the kernels of the measures.
  std::vector<compile::KernelModule> kernel_modules() const;

  /// The bytes that one cell takes in `array`, or 0 if the job does not use the array.
  std::size_t bytes_per_cell(Array array) const;
  std::size_t bytes_per_cell() const;
  /// The arrays that are copied back to the host.
  std::vector<Array> results() const;
  std::size_t result_bytes_per_cell() const;
};

/// The steps at which a cell is inspected for a cycle; the last is the end of the run. The steps
/// depend on the limits alone, so no result depends on how a backend divides its work.
std::vector<std::int64_t> inspection_steps(const kernel::Limits& limits);

/// A step at which a launch must end.
struct Stop {
  std::int64_t step = 0;
  /// The averaging window in which the steps before the stop lie.
  int window = kernel::no_window;
  bool is_inspection = false;
};

/// The stops of a run, in order: the inspections, and the ends of the averaging windows.
std::vector<Stop> stops_of(const kernel::Limits& limits);

/// A list of cells for a solver, with the varied inputs and the results of each cell.
class Batch {
public:
  Batch(const Job& job, std::size_t size);

  std::size_t size() const { return size_; }
  std::size_t stride(Array array) const { return strides_[static_cast<std::size_t>(array)]; }

  template <class Value> Value* of(Array array, std::size_t cell = 0) {
    const auto index = static_cast<std::size_t>(array);
    return reinterpret_cast<Value*>(arrays_[index].data() + cell * strides_[index]);
  }
  template <class Value> const Value* of(Array array, std::size_t cell = 0) const {
    return const_cast<Batch*>(this)->of<Value>(array, cell);
  }

  Attempt attempt;
  /// The total number of map steps that the backend took for this batch.
  std::int64_t steps = 0;

private:
  std::size_t size_;
  std::array<std::size_t, kernel::array_count> strides_{};
  std::array<std::vector<std::byte>, kernel::array_count> arrays_;
};

/// A backend that has been prepared for one job.
class Solver {
public:
  Solver() = default;
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  virtual ~Solver() = default;

  virtual std::string device() const = 0;
  /// The number of cells in a batch that keeps the device busy, or 1 if any number does.
  virtual std::size_t preferred_cells() const { return 1; }
  /// The smallest useful batch. A smaller batch leaves much of the device idle.
  virtual std::size_t fewest_cells() const { return 1; }
  /// How many threads should call `solve`.
  virtual int preferred_threads() const = 0;
  /// Runs each cell of the batch once. Several threads may call this function at the same time.
  virtual void solve(Batch& batch) = 0;
};

/// Solves the batch, and then runs its unsettled cells again in each round of refinement that the
/// job allows. No cell is left pending.
void solve_and_refine(const Job& job, Solver& solver, Batch& batch);

} // namespace bifscan::backend
