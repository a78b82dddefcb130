// Values of options that are valid, but probably mean something else.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace bifscan {

/// Warnings about a value, as it was typed, that the option has accepted.
std::vector<std::string> doubts_about(std::string_view option, const std::string& typed);

} // namespace bifscan
