#include "host/run/emit.hpp"

#include "host/backend/cpu/cpu_backend.hpp"
#include "host/compile/nvrtc.hpp"
#include "host/measures/measure.hpp"
#include "host/run/commands.hpp"

#include <algorithm>

namespace bifscan::run {

namespace {

/// A job that has every module, and the kernel of every measure.
backend::Job job_with_every_kernel(const model::System& system) {
  backend::Job job{system};
  job.modules = {compile::Module::classify, compile::Module::summary, compile::Module::diagram,
                 compile::Module::stability};
  job.has_range = job.has_rotation = true;
  for (const measures::Measure& measure : measures::all_measures()) {
    if (measure.kernel) job.measures.push_back(*measure.kernel);
  }
  return job;
}

/// Checks the request in the same way as a run that uses the module `name`, but without axes.
request::Setup setup_for_module(Request request, const std::string& name) {
  const Definition& model = request.model.definition();
  const bool is_driven = model.is_forced() || model.has_memory();
  request.command = is_driven && name != "stability" ? Command::scan : Command::equilibria;
  for (const measures::Measure& measure : measures::all_measures()) {
    if (measure.kernel && measure.kernel->name == name)
      measures::select_measure(request.measure, measure);
  }
  Context quiet;
  return request::make_setup(spec_of(request), request, quiet);
}

} // namespace

std::vector<compile::KernelModule> all_kernel_modules() {
  return job_with_every_kernel({}).kernel_modules();
}

std::string emit_kernel(const Request& request, const std::string& name, Target target,
                        const std::string& architecture) {
  const request::Setup setup = setup_for_module(request, name);
  backend::Job job = job_with_every_kernel(setup.system);
  job.limits.escape = setup.request.escape;
  job.exponent_count = request.measure.needs_spectrum() ? job.system.dimension : 1;
  const std::vector<compile::KernelModule> modules = job.kernel_modules();
  const auto module = std::ranges::find(modules, name, &compile::KernelModule::public_name);
  if (module == modules.end()) refuse("--kernel: there is no kernel '{}'", name);
  if (target == Target::cpu)
    return compile::cpu_source(job.system, *module,
                               backend::cpu::lane_shape_for(job, compile::chosen_instruction_set()),
                               module->entries);
  const std::string source = compile::cuda_source(job.system, *module);
  if (!architecture.starts_with("sm_"))
    refuse("--arch: expected a name such as sm_89, but found '{}'", architecture);
  return target == Target::cuda ? source : compile::run_nvrtc(source, architecture).ptx;
}

} // namespace bifscan::run
