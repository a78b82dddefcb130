// Computes the same cells on every backend that can run, through every kernel.
#pragma once

#include "bifscan/execution.hpp"

namespace bifscan {

struct KernelVerdict {
  std::string kernel;
  /// Whether all the runs that use it agree.
  bool agrees = true;
};

struct Comparison {
  /// The pairs of backends, in words; none if only the reference can run.
  std::vector<std::string> compared;
  std::vector<KernelVerdict> kernels;
  std::vector<std::string> differences;
};

Comparison compare_backends(const Execution& execution);

} // namespace bifscan
