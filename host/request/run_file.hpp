// Runs as TOML: reading run files, and writing the `config` that repeats a run.
#pragma once

#include "host/request/options.hpp"

namespace bifscan {

/// Paths in the file are relative to it. Throws InputError with the line and column.
Invocation read_run_file(const std::filesystem::path& file);
Invocation parse_run(const std::string& text, const std::string& name,
                     const std::filesystem::path& folder);

/// Keys, and values as TOML: all that decides a result, and nothing else.
using Settings = std::vector<std::pair<std::string, std::string>>;
Settings settings_of(const Request& request);

/// A run file that needs no other file.
std::string config_of(const Request& request);

} // namespace bifscan
