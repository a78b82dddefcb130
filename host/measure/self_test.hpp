// What `bifscan bench` measures.
#pragma once

#include "bifscan/execution.hpp"

#include <optional>

namespace bifscan {

struct LoopSpeed {
  std::string model;
  /// In the Lyapunov loop, on cells that never retire.
  double steps_per_second = 0;
  /// Counted for a polynomial map only.
  std::optional<int> operations_per_step;
};

struct BackendSpeed {
  Backend backend = Backend::reference;
  std::string device;
  /// Operations a second; not measured for the reference backend.
  std::optional<double> peak;
  std::vector<LoopSpeed> loops;
};

BackendSpeed measure_speed(const Execution& execution);

/// Computes the same grids on `execution`'s backend and on the others that can run. Returns what
/// was compared, in words; each difference goes to `differences`.
std::vector<std::string> compare_backends(const Execution& execution,
                                          std::vector<std::string>& differences);

} // namespace bifscan
