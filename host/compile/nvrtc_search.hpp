// Where NVRTC may be.
#pragma once

#include <filesystem>
#include <vector>

namespace bifscan {

/// Files that exist, and bare names for the loader to look for.
std::vector<std::filesystem::path> nvrtc_candidates();

} // namespace bifscan
