// Gets the GPUs ready while the cores already work.
//
// Waking a card and compiling for it take seconds and cannot be stopped. So the scout's threads own
// all that they use, and a run that ends first leaves them behind. The process waits for them as it
// exits.
#pragma once

#include "host/backend/cuda/cuda_backend.hpp"

namespace bifscan {

class GpuScout {
public:
  explicit GpuScout(const Job& job);
  GpuScout(const GpuScout&) = delete;
  GpuScout& operator=(const GpuScout&) = delete;
  ~GpuScout();

  struct News {
    std::vector<PreparedGpu> ready;
    /// For each GPU that will not come, why and what to do.
    std::vector<std::string> warnings;
    bool is_last = false;
  };

  /// What has happened since the last call.
  News news();
  /// Waits a moment for a reason that is about to be found, so that even a short run can give it.
  News last_news();

  /// Whether any scout's thread is still at work.
  static bool is_any_left();

private:
  struct Shared;
  std::shared_ptr<Shared> shared_;
};

} // namespace bifscan
