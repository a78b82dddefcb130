#pragma once

#include "bifscan/execution.hpp"
#include "bifscan/request.hpp"
#include "bifscan/result.hpp"

#include <filesystem>

namespace bifscan {

/// Runs any command but `equilibria`, and returns the datasets that its file would hold.
Result compute(const Request& request, const Execution& execution = {});

struct Output {
  /// HDF5; or CSV, if the name ends in .csv.
  std::filesystem::path file;
  /// Replace the file if it exists.
  bool force = false;
  /// Go on from the checkpoint of an earlier run, if there is one.
  bool resume = false;
};

/// Like `compute`, in bounded memory. The file appears only when it is whole.
Report compute_to_file(const Request& request, const Output& output,
                       const Execution& execution = {});

} // namespace bifscan
