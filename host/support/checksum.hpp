#pragma once

#include <cstdint>
#include <string_view>

namespace bifscan {

/// CRC-32, continued from `seed`. It detects damage, not tampering.
std::uint32_t checksum(std::string_view bytes, std::uint32_t seed = 0);

} // namespace bifscan
