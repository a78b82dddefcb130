// Results on standard output: tables for people, JSON for scripts.
#pragma once

#include "bifscan/analysis.hpp"

#include <filesystem>

namespace bifscan::cli {

void print_equilibria(const Equilibria& equilibria, const Request& request, bool as_json);
void print_location(const Location& location, const Request& request, bool as_json);
/// The measures of a scan that has one cell.
void print_cell(const Result& result, bool as_json);
void print_attractors(const std::filesystem::path& basins_file);

} // namespace bifscan::cli
