#include "host/grid/plan.hpp"

#include "host/grid/chosen_point.hpp"
#include "host/support/fail.hpp"
#include "host/support/limits.hpp"
#include "host/support/text.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace bifscan::grid {
namespace {

/// The number of cells in a block. A block must be small enough that many cores can share the grid,
/// that a killed run loses little work, and that the block fits in memory. Within those bounds a
/// block is as large as possible, since large chunks compress better.
std::size_t cells_per_block(const backend::Job& job, std::size_t cells) {
  constexpr std::size_t least_blocks = 256;
  constexpr std::size_t most_steps = 200'000'000;
  constexpr std::size_t most_bytes = 1 << 19;
  // The largest number of cells that one CPU thread iterates together.
  constexpr std::size_t one_group = 32;
  const bool iterates = job.has(compile::Module::classify);
  const std::size_t steps = iterates ? job.limits.transient + job.limits.iterations : 1;
  const std::size_t shared =
      std::max<std::size_t>(cells / least_blocks, iterates ? 8 * one_group : 1024);
  const std::size_t timely = std::max(most_steps / steps, one_group);
  const std::size_t held = std::max<std::size_t>(most_bytes / job.result_bytes_per_cell(), 1);
  return std::bit_floor(std::min({shared, timely, held}));
}

} // namespace

backend::Batch Plan::batch_of(const std::vector<std::int64_t>& cells) const {
  backend::Batch batch(job, cells.size());
  std::vector<std::size_t> places(setup.axes.size());
  std::vector<double> inputs = setup.inputs;
  model::Interpreter start_formulas(setup.cell_starts.program);
  std::int64_t before = -2;
  for (std::size_t member = 0; member < cells.size(); ++member) {
    const std::int64_t cell = cells[member];
    auto* const varied = batch.of<double>(kernel::Array::varied, member);
    double* next = varied;
    // Integer division is slow, so it is skipped when a cell directly follows the previous cell
    // along the first axis, as most cells do.
    if (places.empty() || cell != std::exchange(before, cell) + 1 ||
        ++places[0] == setup.axes[0].values.size()) {
      std::size_t rest = cell;
      for (std::size_t i = 0; i < places.size(); rest /= setup.axes[i++].values.size())
        places[i] = rest % setup.axes[i].values.size();
    }
    for (std::size_t i = 0; i < places.size(); ++i)
      next = std::fill_n(next, setup.axes[i].inputs.size(), setup.axes[i].values[places[i]]);
    if (!starts.empty()) {
      std::ranges::copy(starts[cell], next);
    } else if (!setup.cell_starts.inputs.empty()) {
      for (std::size_t i = 0; varied + i != next; ++i) inputs[job.varied_inputs[i]] = varied[i];
      std::ranges::copy(start_formulas.run({inputs}), next);
    }
    if (chosen_point) chosen_point->write_path_origin(job.varied_inputs, varied);
  }
  return batch;
}

backend::Batch Plan::whole_batch() const {
  std::vector<std::int64_t> cells(setup.cell_count());
  std::iota(cells.begin(), cells.end(), 0);
  return batch_of(cells);
}

backend::Job classification_job(const request::Setup& setup) {
  const Request& request = setup.request;
  backend::Job job{setup.system};
  job.limits = {.transient = request.transient.value_or(0),
                .iterations = request.iterations,
                .escape = request.escape,
                .max_period = request.max_period};
  job.most_cells = setup.cell_count();
  job.method = setup.method;
  job.refine = request.refine;
  job.inputs = setup.inputs;
  job.follows_point = ChosenPoint::is_followed(setup);
  for (const request::VariedAxis& axis : setup.axes)
    job.varied_inputs.insert(job.varied_inputs.end(), axis.inputs.begin(), axis.inputs.end());
  std::ranges::copy(setup.cell_starts.inputs, std::back_inserter(job.varied_inputs));
  // Set the shared value of each varied input to 0. The kernels take a shared value as a lower
  // bound on that input's magnitude, and one cell's value must not affect another cell's result.
  for (const int input : job.varied_inputs) job.inputs[input] = 0;
  return job;
}

Plan make_plan(request::Setup setup, backend::Job job) {
  // An orbit may stop early on an invariant circle, unless the lower exponents are wanted. The
  // lower exponents are unweighted averages, so they need all the steps.
  job.limits.retires_circles = setup.rules().uses_birkhoff_averages && !setup.request.exhaustive &&
                               job.exponent_count == 1 && job.has(compile::Module::classify) &&
                               compile::tries_circles(job.system);
  const double bytes =
      static_cast<double>(setup.cell_count()) * static_cast<double>(job.result_bytes_per_cell());
  if (bytes > static_cast<double>(limits::output_bytes)) {
    refuse("the result would take {} before compression, which passes the limit of {}",
           bytes_text(bytes), bytes_text(limits::output_bytes));
  }

  store::Shape shape;
  for (const request::VariedAxis& axis : setup.axes)
    shape.insert(shape.begin(), axis.values.size());
  if (shape.empty()) shape = {1};
  Plan plan{std::move(setup), std::move(job)};
  plan.grid =
      store::Grid::with_blocks_of(shape, cells_per_block(plan.job, store::volume_of(shape)));
  return plan;
}

void find_chosen_point(Plan& plan, Context& context) {
  if (!plan.job.follows_point) return;
  plan.chosen_point = std::make_shared<ChosenPoint>(plan.setup, context);
  if (!plan.chosen_point->warning().empty()) context.warn(plan.chosen_point->warning());
}

} // namespace bifscan::grid
