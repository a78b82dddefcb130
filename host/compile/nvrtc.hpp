// NVIDIA's run-time compiler. All that are installed are loaded when first needed, and each GPU
// gets the one that suits it and the driver.
#pragma once

#include "host/support/context.hpp"

#include <span>

namespace bifscan {

/// "12.4" for 12040, which is how CUDA numbers its releases.
std::string cuda_release_text(int version);

struct GpuCode {
  /// Machine code for an sm_XX target; empty for compute_XX.
  std::string cubin;
  std::string ptx;
  /// With the registers and spills of each kernel.
  std::string log;
};

struct Nvrtc {
  int version = 0;
  /// The compute capabilities that it knows, rising: 89 for 8.9.
  std::vector<int> capabilities;
  std::string path = {};
  void* library = nullptr;

  GpuCode compile(const std::string& source, const std::string& architecture) const;
};

/// The newest first. BIFSCAN_NVRTC names the only folder to look in.
std::span<const Nvrtc> installed_nvrtcs();

struct GpuTarget {
  const Nvrtc* nvrtc = nullptr;
  /// "sm_89" for machine code, or "compute_90" for PTX.
  std::string architecture;

  /// What the driver can load, from the cache if it is there.
  std::string image_of(const std::string& source, Context& context) const;
};

// These throw Error with the reason and the cure.
void check_nvrtc_for_driver(std::span<const Nvrtc> installed, int driver_version);
GpuTarget choose_target(std::span<const Nvrtc> installed, int capability, int driver_version);
/// With the newest NVRTC that knows the architecture, whatever the driver.
GpuCode run_nvrtc(const std::string& source, const std::string& architecture);

} // namespace bifscan
