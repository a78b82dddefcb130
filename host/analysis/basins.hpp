// Turns a finished grid of starts into basins of attraction. The cells are labelled in one fixed
// order, after they are all computed, so no label depends on tiles, threads or backend.
#pragma once

#include "host/scan/plan.hpp"

#include <functional>

namespace bifscan {

struct BasinTable {
  /// The scale `attractor`, and a column for each fact.
  std::vector<Dataset> datasets;
  std::int64_t unresolved = 0;
  bool is_full = false;
};

/// Reads the cells from `file`, and gives the labels of each block to `deliver`.
BasinTable
label_basins(const Plan& plan, const ResultFile& file, const Context& context,
             const std::function<void(const Box&, const std::vector<std::int32_t>&)>& deliver);

/// Adds `basin` and the table of attractors to the file, and advice to the report.
void add_basins(const Plan& plan, ResultFile& file, Report& report, const Context& context);

} // namespace bifscan
