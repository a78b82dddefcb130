// Starts other programs. No shell is involved, so no argument is ever interpreted.
#pragma once

#include "host/support/context.hpp"

#include <filesystem>
#include <optional>

namespace bifscan {

/// The executable `name`, searched on PATH unless it has a slash.
std::optional<std::filesystem::path> find_program(const std::string& name);

/// Runs it to its end with both its outputs in `log`, and returns whether it succeeded.
bool run_program(const std::vector<std::string>& arguments, const std::filesystem::path& log,
                 const Context& context);

} // namespace bifscan
