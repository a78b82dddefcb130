#include "host/commands/diagram/pilot_runs.hpp"

#include "host/grid/solvers.hpp"
#include "host/orbits/units.hpp"
#include "host/support/thread_pool.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace bifscan::commands::diagram {
namespace {

/// The minimum and the maximum of each variable over the given columns of the diagram.
std::vector<NamedRange> extents_of(const grid::Plan& plan, const std::vector<std::int64_t>& columns,
                                   Context& context) {
  constexpr std::size_t columns_per_task = 128;
  constexpr double infinity = std::numeric_limits<double>::infinity();
  grid::Plan pilot = plan;
  pilot.job.modules = {compile::Module::classify, compile::Module::summary};
  pilot.job.has_range = true;
  const Execution& execution = context.execution();
  const grid::ChosenSolver chosen =
      grid::may_use_cores(execution) ? grid::host_solver(pilot.job, context)
                                     : grid::choose_solver(pilot.job, execution.backend, context);
  const std::size_t share = std::max(columns_per_task, chosen.solver->preferred_cells());
  const std::size_t size = plan.setup.model.variables.size();

  std::vector<NamedRange> extents(size, {"", infinity, -infinity});
  std::mutex mutex;
  parallel_for((columns.size() + share - 1) / share, context, [&](std::size_t task) {
    const auto first = columns.begin() + static_cast<std::ptrdiff_t>(task * share);
    backend::Batch batch =
        pilot.batch_of({first, first + std::min<std::ptrdiff_t>(share, columns.end() - first)});
    backend::solve_and_refine(pilot.job, *chosen.solver, batch);
    const std::lock_guard lock(mutex);
    for (std::size_t cell = 0; cell < batch.size(); ++cell) {
      // The summary is NaN if the orbit escaped or became undefined. fmin and fmax ignore NaN.
      const double* summary = batch.of<double>(kernel::Array::summary, cell);
      for (std::size_t i = 0; i < size; ++i) {
        extents[i].low = std::fmin(extents[i].low, summary[i]);
        extents[i].high = std::fmax(extents[i].high, summary[size + i]);
      }
    }
  });
  return extents;
}

} // namespace

void find_followed_starts(grid::Plan& plan, Context& context) {
  // Each start is perturbed by this relative amount, because an orbit exactly on a fixed point
  // would stay there after the point has become unstable.
  constexpr double nudge = 1e-9;
  const std::vector<double>& values = plan.setup.axes[0].values;
  std::vector<std::int64_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  const double direction = plan.setup.request.follow == Follow::up ? 1 : -1;
  std::ranges::stable_sort(order, {},
                           [&](std::int64_t column) { return direction * values[column]; });

  backend::Job job = plan.job;
  job.modules = {compile::Module::classify};
  const std::unique_ptr<backend::Solver> solver = grid::host_solver(job, context).solver;
  plan.starts.resize(values.size());
  const auto own_start_of = [&](std::int64_t column) {
    const std::vector<double> inputs = plan.setup.inputs_at(column);
    return std::vector(inputs.begin() + plan.setup.system.parameter_count, inputs.end());
  };
  std::vector<double> start = own_start_of(order[0]);
  model::Evaluator map(plan.setup.system);
  map.set_parameters(plan.setup.parameters());
  const model::StateVector units = orbits::units_of_guess(map, plan.setup.rules(), start);
  bool has_escaped = false;
  for (const std::int64_t column : order) {
    if (has_escaped) start = own_start_of(column);
    plan.starts[column] = start;
    backend::Batch batch = plan.batch_of({column});
    backend::solve_and_refine(job, *solver, batch);
    const double* end = batch.of<double>(kernel::Array::state);
    for (std::size_t i = 0; i < start.size(); ++i) {
      start[i] = end[i] + nudge * (end[i] == 0 ? units[i] : std::abs(end[i])) *
                              kernel::method::tangent_seed(static_cast<int>(i));
    }
    has_escaped = std::isnan(end[0]);
  }
}

void find_density_ranges(grid::Plan& plan, Context& context) {
  constexpr std::int64_t most_columns_unsampled = 4096;
  constexpr std::int64_t sampled_columns = 1024;
  request::Setup& setup = plan.setup;
  std::vector<int> missing;
  for (int i = 0; i < setup.system.dimension; ++i) {
    if (!setup.range_of(i)) missing.push_back(i);
  }
  if (missing.empty()) return;

  const std::int64_t total = setup.cell_count();
  const bool is_whole = total <= most_columns_unsampled;
  std::vector<std::int64_t> columns(is_whole ? total : sampled_columns);
  for (std::int64_t i = 0; i < std::ssize(columns); ++i) {
    columns[i] = is_whole ? i : i * (total - 1) / (sampled_columns - 1);
  }
  const std::vector<NamedRange> extents = extents_of(plan, columns, context);
  for (const int i : missing) {
    auto [name, low, high] = extents[i].low <= extents[i].high ? extents[i] : NamedRange{"", 0, 1};
    const double size = std::max(std::abs(low), std::abs(high));
    double margin = (is_whole ? 0.02 : 0.05) * (high - low);
    if (!(margin > 1e-11 * size) || size < 1e-200)
      margin = size < 1e-200 ? 0.5 : size / 20; // a constant variable has no range
    setup.request.range.push_back({setup.model.variables[i].name, low - margin, high + margin});
  }
}

} // namespace bifscan::commands::diagram
