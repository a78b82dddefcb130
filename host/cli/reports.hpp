// The commands that describe things: files, models and devices.
#pragma once

#include "bifscan/file.hpp"

namespace bifscan::cli {

void print_info(const std::filesystem::path& file, bool config_only);
/// Returns whether the file passed.
bool print_verification(const std::filesystem::path& file, const Verification& verification);
/// The list, or the text of the model named.
void print_models(const std::string& name);
void print_devices();

} // namespace bifscan::cli
