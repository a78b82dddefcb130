// Prints a system as the struct `Map` that the kernel templates take.
#pragma once

#include "host/model/system.hpp"

#include <string>

namespace bifscan {

std::string map_source(const System& system, int exponent_count, bool watch_each_step);

} // namespace bifscan
