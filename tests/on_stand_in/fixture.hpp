// CTest runs each test in a process of its own, so each starts with the stand-in's defaults.
#pragma once

#include "tests/stand_in/stand_in.hpp"
#include "tests/support/helpers.hpp"

#include <cstdlib>

namespace bifscan::test {

inline const int has_stand_in_nvrtc = setenv("BIFSCAN_NVRTC", STAND_IN_NVRTC_FOLDER, 1);

inline Request small_plane() {
  return request_of(Command::scan, "euler-lv",
                    "--vary h=1:2.4:101 --vary beta=1.7:3:31 --transient 100 --iterations 200");
}

inline auto fails_with(const std::string& words) {
  return testing::ThrowsMessage<Error>(HasSubstr(words));
}

} // namespace bifscan::test
