#include "host/backend/job.hpp"

#include "host/backend/derived.hpp"
#include "kernels/math/caputo_weights.hpp"

#include <algorithm>

namespace bifscan::backend {
namespace {

compile::MapOptions map_options_for(const Job& job, compile::Module module) {
  if (module == compile::Module::summary)
    return {.accumulates_range = job.accumulates_range,
            .has_range = job.has_range,
            .has_rotation = job.has_rotation};
  if (module != compile::Module::classify)
    return {.includes_memory = module != compile::Module::stability};
  // The orbit of a polynomial map does not return from beyond a huge radius before the next sample.
  // So such a map needs no test for escape at each step.
  constexpr double huge_radius = 1e9;
  return {.exponent_count = job.exponent_count,
          .watch_each_step = !job.system.is_polynomial || job.limits.escape < huge_radius,
          .accumulates_range = job.accumulates_range};
}

/// The measures run one after another, so they share one array for their state.
int largest_measure_state(const Job& job) {
  int size = 0;
  for (const MeasureKernel& measure : job.measures)
    size = std::max(size, measure.state_size(job.system));
  return size;
}

} // namespace

int Job::path_origin_size() const {
  return follows_point ? 1 + 2 * system.dimension + static_cast<int>(varied_inputs.size()) : 0;
}

int Job::measure_value_count() const {
  int count = 0;
  for (const MeasureKernel& measure : measures) count += measure.value_count;
  return count;
}

bool Job::has(compile::Module module) const { return std::ranges::count(modules, module) > 0; }

kernel::Limits Job::limits_for(compile::Module module, Attempt attempt) const {
  kernel::Limits longer = limits;
  for (int i = 0; i < attempt.round; ++i) {
    longer.transient *= 10;
    longer.iterations *= 10;
  }
  if (attempt.is_repeat) longer.transient += longer.iterations;
  if (module == compile::Module::diagram) longer.iterations = limits.iterations;
  return longer;
}

std::vector<compile::KernelModule> Job::kernel_modules() const {
  std::vector<compile::KernelModule> all;
  for (const compile::Module module : modules)
    all.emplace_back(compile::module_of(module)).map = map_options_for(*this, module);
  for (const MeasureKernel& measure : measures)
    all.push_back(compile::second_pass_module(measure.name, measure.name));
  return all;
}

std::size_t Job::bytes_per_cell(Array array) const {
  const std::size_t dimension = system.dimension;
  const std::size_t state = sizeof(double) * dimension;
  const std::size_t extended_state = sizeof(double) * system.extended_state_size();
  const std::size_t past = sizeof(double) * system.memories.size() * kernel::mode_count;
  const auto in = [&](compile::Module module, std::size_t bytes) {
    return has(module) ? bytes : 0;
  };
  switch (array) {
  case Array::varied: return sizeof(double) * (varied_inputs.size() + path_origin_size());
  case Array::state: return state;
  case Array::marks:
  case Array::finding:
  case Array::rounds:
  case Array::status: return in(compile::Module::classify, 1);
  case Array::orbit:
    return in(compile::Module::classify,
              extended_state + sizeof(double) * system.coefficient_count());
  case Array::tangent:
    return in(compile::Module::classify, sizeof(double) * exponent_count * (dimension + 3) + past);
  case Array::measured_from: return in(compile::Module::classify, extended_state);
  case Array::sizes:
  case Array::balance: return in(compile::Module::classify, state);
  case Array::log_growth:
    return in(compile::Module::classify, sizeof(double) * kernel::method::most_subintervals);
  case Array::circle_sums: return limits.retires_circles ? 2 * state + 4 * sizeof(double) : 0;
  case Array::extent: return accumulates_range ? 3 * state : 0;
  case Array::subspace: return in(compile::Module::classify, 6 * sizeof(double));
  case Array::window_growth:
  case Array::error: return in(compile::Module::classify, sizeof(double));
  case Array::steps: return in(compile::Module::classify, sizeof(kernel::i64));
  case Array::period: return in(compile::Module::classify, sizeof(int));
  case Array::exponents: return in(compile::Module::classify, sizeof(double) * exponent_count);
  case Array::summary:
    return in(compile::Module::summary, state * static_cast<std::size_t>(kernel::Statistic::count));
  case Array::samples: return in(compile::Module::diagram, state * limits.keep);
  case Array::density:
    return in(compile::Module::diagram, sizeof(kernel::u32) * dimension * limits.histogram_size());
  case Array::linearisation: return in(compile::Module::stability, sizeof(kernel::Linearisation));
  case Array::measure_state: return sizeof(double) * largest_measure_state(*this);
  case Array::measure_values: return sizeof(double) * measure_value_count();
  case Array::derived: return has_derived_measures ? sizeof(Derived) : 0;
  default: return 0;
  }
}

std::size_t Job::bytes_per_cell() const {
  std::size_t bytes = 0;
  for (int i = 0; i < kernel::array_count; ++i) bytes += bytes_per_cell(static_cast<Array>(i));
  return bytes;
}

std::vector<Array> Job::results() const {
  std::vector<Array> arrays;
  if (has_derived_measures) arrays.push_back(Array::steps);
  for (int i = static_cast<int>(Array::status); i < kernel::array_count; ++i) {
    if (bytes_per_cell(static_cast<Array>(i)) > 0) arrays.push_back(static_cast<Array>(i));
  }
  return arrays;
}

std::size_t Job::result_bytes_per_cell() const {
  std::size_t bytes = 0;
  for (const Array array : results()) bytes += bytes_per_cell(array);
  return bytes;
}

std::vector<std::int64_t> inspection_steps(const kernel::Limits& limits) {
  std::vector<std::int64_t> steps;
  // The gap between inspections doubles each time, so inspections take a negligible share of a long
  // run.
  std::int64_t offset = kernel::method::segment_steps;
  for (; offset * 4 < limits.transient * 3; offset *= 2) steps.push_back(offset);
  if (limits.transient > 0) steps.push_back(limits.transient);
  for (; offset * 4 < limits.iterations * 3; offset *= 2)
    steps.push_back(limits.transient + offset);
  steps.push_back(limits.transient + limits.iterations);
  return steps;
}

std::vector<Stop> stops_of(const kernel::Limits& limits) {
  std::vector<Stop> stops;
  int window = kernel::has_trials(limits, 1) ? 0 : kernel::no_window;
  const auto end_of_window = [&] {
    return window == kernel::no_window ? INT64_MAX : limits.transient + kernel::window_end(window);
  };
  for (const std::int64_t inspection : inspection_steps(limits)) {
    while (stops.empty() || stops.back().step < inspection) {
      const std::int64_t step = std::min<std::int64_t>(inspection, end_of_window());
      stops.push_back(
          {step, step > limits.transient ? window : kernel::no_window, step == inspection});
      if (step == end_of_window())
        window = kernel::has_trials(limits, window + 1) ? window + 1 : kernel::no_window;
    }
  }
  return stops;
}

Batch::Batch(const Job& job, std::size_t size) : size_(size) {
  std::vector<Array> arrays = job.results();
  arrays.push_back(Array::varied);
  for (const Array array : arrays) {
    const auto index = static_cast<std::size_t>(array);
    strides_[index] = job.bytes_per_cell(array);
    arrays_[index].resize(strides_[index] * size);
  }
}

} // namespace bifscan::backend
