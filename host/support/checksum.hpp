#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace bifscan {

/// Detects damage, not tampering.
std::uint64_t checksum(std::string_view bytes, std::uint64_t seed = 0);

/// 32 hexadecimal digits that identify `bytes`.
std::string fingerprint(std::string_view bytes);

} // namespace bifscan
