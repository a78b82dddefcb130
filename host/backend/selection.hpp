#pragma once

#include <cstdint>

namespace bifscan {

/// The cells whose marks, under `mask`, are just `wanted`.
struct Selection {
  std::uint8_t mask = 0;
  std::uint8_t wanted = 0;

  constexpr bool operator()(std::uint8_t marks) const {
    return marks != 0 && (marks & mask) == wanted;
  }
};

constexpr Selection all_busy{};

} // namespace bifscan
