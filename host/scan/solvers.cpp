#include "host/scan/solvers.hpp"

#include "host/compile/nvrtc.hpp"
#include "host/cpu/cpu_backend.hpp"
#include "host/cuda/cuda_backend.hpp"
#include "host/reference/reference_backend.hpp"
#include "host/scan/cluster.hpp"
#include "host/support/fail.hpp"

namespace bifscan {
namespace {

/// Runs `action`, and returns the message of its failure. Bad input and interruptions pass through.
template <class Action> std::optional<std::string> failure_of(Action action) {
  try {
    action();
    return std::nullopt;
  } catch (const InputError&) {
    throw;
  } catch (const Interrupted&) {
    throw;
  } catch (const Error& error) {
    return error.what();
  }
}

/// Under MPI, the ranks of a node share out its GPUs, one each.
std::vector<int> devices_for(const Execution& execution) {
  if (execution.cluster == nullptr) return execution.devices;
  const auto place = static_cast<std::size_t>(execution.cluster->rank_on_node());
  if (!execution.devices.empty()) return {execution.devices[place % execution.devices.size()]};
  return {static_cast<int>(place % describe_gpus().size())};
}

std::unique_ptr<Solver> make_solver(const Job& job, Backend backend, Context& context) {
  if (backend == Backend::cuda)
    return make_cuda_solver(job, devices_for(context.execution()), context);
  if (backend == Backend::cpu) return make_cpu_solver(job, chosen_instruction_set(), context);
  return make_reference_solver(job, context);
}

ChosenSolver cpu_or_reference(const Job& job, Context& context) {
  ChosenSolver chosen{Backend::cpu, nullptr};
  if (const auto failure =
          failure_of([&] { chosen.solver = make_solver(job, Backend::cpu, context); })) {
    context.warn("using the reference backend, which is hundreds of times slower: " + *failure);
    chosen = {Backend::reference, make_solver(job, Backend::reference, context)};
  }
  return chosen;
}

} // namespace

ChosenSolver choose_solver(const Job& job, Backend wanted, Context& context) {
  if (job.method != current_method)
    return {Backend::reference, make_reference_solver(job, context)};
  if (!context.execution().devices.empty()) {
    if (wanted == Backend::automatic) wanted = Backend::cuda;
    if (wanted != Backend::cuda)
      refuse("--device names a GPU, but --backend is {}", name_of(wanted));
  }
  ChosenSolver chosen{wanted == Backend::automatic ? Backend::cuda : wanted, nullptr};
  if (wanted == Backend::automatic && failure_of(describe_gpus))
    return cpu_or_reference(job, context);
  const auto failure =
      failure_of([&] { chosen.solver = make_solver(job, chosen.backend, context); });
  if (!failure) return chosen;
  if (wanted != Backend::automatic)
    fail("the {} backend cannot run: {}", name_of(wanted), *failure);
  context.warn("not using the GPU: " + *failure);
  return cpu_or_reference(job, context);
}

std::unique_ptr<Solver> host_solver(const Job& job, Context& context) {
  if (context.execution().backend == Backend::reference || job.method != current_method)
    return make_reference_solver(job, context);
  return cpu_or_reference(job, context).solver;
}

std::vector<Device> list_devices() {
  std::vector<Device> devices;
  const auto no_gpu = failure_of([&] {
    for (const std::string& gpu : describe_gpus()) {
      devices.push_back({Backend::cuda, true, fmt::format("{}; NVRTC {}", gpu, nvrtc_version())});
    }
  });
  if (no_gpu) devices.push_back({Backend::cuda, false, *no_gpu});
  const auto no_compiler = failure_of([&] {
    devices.push_back({Backend::cpu, true,
                       fmt::format("{}, {} threads; {}", describe_cpu(chosen_instruction_set()),
                                   Context().threads(), find_cpu_compiler().string())});
  });
  if (no_compiler) devices.push_back({Backend::cpu, false, *no_compiler});
  devices.push_back({Backend::reference, true, "the interpreter, for checking the others"});
  return devices;
}

} // namespace bifscan
