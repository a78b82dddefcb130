// The speeds that `bifscan bench` measures.
#pragma once

#include "bifscan/execution.hpp"
#include "bifscan/result.hpp"

#include <optional>

namespace bifscan {

struct LoopSpeed {
  std::string model;
  /// In the Lyapunov loop, on cells that never retire.
  double steps_per_second = 0;
  /// Counted for a polynomial map only.
  std::optional<int> operations_per_step;
};

struct DeviceSpeed {
  Backend backend = Backend::reference;
  std::string device;
  /// Operations a second; not measured for the reference backend.
  std::optional<double> peak;
  std::vector<LoopSpeed> loops;
};

/// A chaotic plane, from the request to the finished datasets.
struct ScanSpeed {
  /// "cuda", "cpu", "both" or "reference".
  std::string on;
  Report report;
};

struct Speeds {
  /// Each that `execution` allows, by itself; the GPUs first.
  std::vector<DeviceSpeed> devices;
  std::vector<ScanSpeed> scans;
};

Speeds measure_speeds(const Execution& execution);

} // namespace bifscan
