// Prints a system as the struct `Map` that the kernel templates take.
#pragma once

#include "host/model/system.hpp"

#include <string>

namespace bifscan {

/// What the kernels are to do, as constants of the struct.
struct MapOptions {
  /// 1, or the dimension for the whole spectrum.
  int exponent_count = 1;
  /// False to test for escape only when the tangent is rescaled.
  bool watch_each_step = true;
  /// Whether the range is taken in the same pass as the exponents.
  bool carries_extent = false;
  bool has_range = true;
  bool has_rotation = true;
};

std::string map_source(const System& system, const MapOptions& options);

} // namespace bifscan
