#pragma once

#include "bifscan/execution.hpp"

namespace bifscan::cli {

/// Parses the arguments, which begin after the program's name, and runs the command. Returns the
/// exit status, or throws.
int run_command_line(std::vector<std::string> arguments, const Execution& session);

} // namespace bifscan::cli
