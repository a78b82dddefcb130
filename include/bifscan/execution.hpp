#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace bifscan {

class Cluster;

enum class Backend : std::uint8_t { automatic, cuda, cpu, reference };

/// Where to compute. No member changes a result.
struct Execution {
  Backend backend = Backend::automatic;
  /// 0 for every core that the process may use.
  int threads = 0;
  /// GPUs, by CUDA's numbering; empty for all. Naming any leaves the cores out.
  std::vector<int> devices = {};

  /// Called on the calling thread with the cells done and the cells in all.
  std::function<void(std::int64_t, std::int64_t)> on_progress = {};
  /// Called with each warning, from one thread at a time.
  std::function<void(const std::string&)> on_warning = {};
  /// Setting it ends the run within a second, with Interrupted.
  const std::atomic<bool>* stop = nullptr;

  /// For bifscan's own use: the other MPI ranks.
  Cluster* cluster = nullptr;
};

struct Device {
  Backend backend = Backend::reference;
  bool is_usable = false;
  /// What it is, or what is missing.
  std::string description;
};

/// One entry for each GPU, and at least one for each backend.
std::vector<Device> list_devices();

/// "auto", "cuda", "cpu" or "reference".
std::string name_of(Backend backend);

std::string version();

} // namespace bifscan
