// The settings of a run: the values of the options that decide its result. A result stores its
// settings as a run file, and a run resumes only with the settings that it began with.
#pragma once

#include "host/request/command_spec.hpp"

namespace bifscan::request {

/// The keys of a run file, each with its value as TOML.
using Settings = std::vector<std::pair<std::string, std::string>>;

Settings settings_of(const CommandSpec& command, const Request& request);
/// The text of a run file that repeats the request and needs no other file.
std::string config_of(const CommandSpec& command, const Request& request);

/// The option's default value, as text, for the command and the model of `request`.
std::vector<std::string> default_texts(const Option& option, const Request& request);

} // namespace bifscan::request
