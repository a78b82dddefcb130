// The kernels on NVIDIA GPUs, a thread for each cell.
#pragma once

#include "host/backend/job.hpp"
#include "host/support/context.hpp"

#include <memory>

namespace bifscan {

/// A description of each GPU. If there is none, throws Error naming what is missing.
std::vector<std::string> describe_gpus();

/// Double-precision fused multiply-adds a second, measured with a kernel that does nothing else.
double measure_gpu_peak(int device, Context& context);

/// `job` and `context` must outlive the solver. Throws Error if the GPUs cannot be used.
std::unique_ptr<Solver> make_cuda_solver(const Job& job, const std::vector<int>& devices,
                                         Context& context);

} // namespace bifscan
