// The CUDA backend of a build without the CUDA Toolkit.
#include "host/cuda/cuda_backend.hpp"
#include "host/support/fail.hpp"

namespace bifscan {
namespace {

[[noreturn]] void fail_without_cuda() {
  fail("this bifscan was built without CUDA; install the CUDA Toolkit, 12.8 or later, and build it "
       "again");
}

} // namespace

std::vector<std::string> describe_gpus() { fail_without_cuda(); }

double measure_gpu_peak(int /*device*/, Context& /*context*/) { fail_without_cuda(); }

std::unique_ptr<Solver> make_cuda_solver(const Job& /*job*/, const std::vector<int>& /*devices*/,
                                         Context& /*context*/) {
  fail_without_cuda();
}

} // namespace bifscan
