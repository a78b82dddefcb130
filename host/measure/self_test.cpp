#include "host/measure/self_test.hpp"

#include "host/cpu/cpu_backend.hpp"
#include "host/cuda/cuda_backend.hpp"
#include "host/measure/peak.hpp"
#include "host/scan/crew.hpp"
#include "host/scan/plan.hpp"
#include "host/scan/solvers.hpp"
#include "host/support/stopwatch.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace bifscan {
namespace {

struct Workload {
  const char* model;
  const char* restless; // values at which no orbit settles or escapes
  const char* varied;   // values with every kind of orbit
};

constexpr std::array workloads{Workload{"henon", "a=1.399:1.4", "a=0.2:1.5"},
                               Workload{"euler-lv", "h=1.5:1.501", "h=1.2:2.3"},
                               Workload{"conformable", "b=3.7:3.701", "b=3:6"}};

Plan plan_for(const char* model, const char* range, std::size_t cells, std::int64_t iterations,
              Context& context) {
  Request request(Command::scan, Model::builtin(model));
  request.vary = {Axis::parse(fmt::format("{}:{}", range, cells))};
  request.transient = 128;
  request.iterations = iterations;
  return make_plan(request, context);
}

Batch whole_batch(const Plan& plan) {
  std::vector<std::int64_t> cells(plan.setup.cell_count());
  std::iota(cells.begin(), cells.end(), 0);
  return plan.batch_of(cells);
}

LoopSpeed measure_loop(const Workload& work, BackendSpeed& speed, Context& context) {
  LoopSpeed loop{work.model, 0, {}};
  // Longer and longer, until a run lasts long enough to time; that one is repeated.
  std::int64_t iterations = 1024;
  for (int timed = 0; timed < 3;) {
    const Plan probe = plan_for(work.model, work.restless, 2, iterations, context);
    const ChosenSolver chosen = choose_solver(probe.job, context.execution().backend, context);
    const std::size_t cells = std::max<std::size_t>(chosen.solver->preferred_cells(),
                                                    chosen.backend == Backend::reference ? 4 : 768);
    const int threads = chosen.solver->preferred_threads();
    std::vector<Batch> batches(
        threads, whole_batch(plan_for(work.model, work.restless, cells, iterations, context)));
    Context crew({.threads = threads});
    const Stopwatch watch;
    in_parallel(threads, crew, [&](std::size_t i) { chosen.solver->solve(batches[i]); });
    const double seconds = watch.seconds();
    if (seconds < 0.3) {
      iterations *= seconds < 0.04 ? 8 : 2;
      continue;
    }
    ++timed;
    loop.steps_per_second =
        std::max(loop.steps_per_second, static_cast<double>(batches[0].steps) * threads / seconds);
    if (probe.job.system.is_polynomial)
      loop.operations_per_step = probe.job.system.step_with_tangent.cost();
    speed.backend = chosen.backend;
    speed.device = chosen.solver->device();
  }
  return loop;
}

void compare_batches(const Plan& plan, const Batch& a, const Batch& b, double exponent_tolerance,
                     const std::string& pair, std::vector<std::string>& differences) {
  const auto same = [](double p, double q, double tolerance) {
    return p == q || std::abs(p - q) <= tolerance || (std::isnan(p) && std::isnan(q));
  };
  for (std::size_t cell = 0; cell < a.size(); ++cell) {
    bool agree = true;
    for (const Column& column : plan.layout.columns) {
      agree = agree && same(column.value(a, cell, 0), column.value(b, cell, 0),
                            column.is_inexact() ? exponent_tolerance : 0);
    }
    for (int i = 0; i < plan.job.system.dimension; ++i) {
      agree = agree &&
              same(a.of<double>(Array::state, cell)[i], b.of<double>(Array::state, cell)[i], 0);
    }
    if (agree) continue;
    differences.push_back(fmt::format("{} differ on {} at {} = {}", pair, plan.setup.model.name,
                                      plan.setup.axes[0].name, plan.setup.axes[0].values[cell]));
    return;
  }
}

} // namespace

BackendSpeed measure_speed(const Execution& execution) {
  Context context(execution);
  BackendSpeed speed;
  for (const Workload& work : workloads) speed.loops.push_back(measure_loop(work, speed, context));
  if (speed.backend == Backend::cpu) speed.peak = measure_cpu_peak(context);
  if (speed.backend == Backend::cuda) {
    double peak = 0;
    for (const int device : execution.devices.empty() ? std::vector{0} : execution.devices)
      peak += measure_gpu_peak(device, context);
    speed.peak = peak;
  }
  return speed;
}

std::vector<std::string> compare_backends(const Execution& execution,
                                          std::vector<std::string>& differences) {
  Context context(execution);
  Context on_host({.stop = execution.stop});
  const auto has = [devices = list_devices()](Backend backend) {
    return std::ranges::any_of(
        devices, [&](const Device& d) { return d.backend == backend && d.is_usable; });
  };
  std::vector<std::string> compared;
  for (const Workload& work : workloads) {
    const Plan plan = plan_for(work.model, work.varied, 501, 2000, context);
    const auto solved = [&](Solver& solver) {
      Batch batch = whole_batch(plan);
      solver.solve(batch);
      return batch;
    };
    std::vector<std::pair<std::string, Batch>> fast;
    if (has(Backend::cuda))
      fast.emplace_back("cuda", solved(*make_cuda_solver(plan.job, execution.devices, context)));
    for (const InstructionSet& set :
         has(Backend::cpu) ? supported_instruction_sets() : std::vector<InstructionSet>()) {
      fast.emplace_back("cpu (" + set.name + ")", solved(*make_cpu_solver(plan.job, set, context)));
    }
    if (fast.empty()) break;
    compared.clear();
    for (std::size_t i = 1; i < fast.size(); ++i) {
      const std::string pair = fast[0].first + " and " + fast[i].first;
      compare_batches(plan, fast[0].second, fast[i].second, 0, pair, differences);
      compared.push_back(pair + ", in every bit");
    }
    const std::string pair = fast[0].first + " and reference";
    compare_batches(plan, fast[0].second,
                    solved(*choose_solver(plan.job, Backend::reference, on_host).solver), 1e-9,
                    pair, differences);
    compared.push_back(pair + ", in every bit of the orbits and to 1e-9 in the exponents");
  }
  return compared;
}

} // namespace bifscan
