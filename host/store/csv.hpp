#pragma once

#include "bifscan/compute.hpp"
#include "host/store/result_file.hpp"
#include "host/support/files.hpp"

namespace bifscan {

/// A row for each entry of the datasets: its coordinates, then their values. The last dimension
/// varies fastest. A dataset with one dimension more, such as the spectrum, takes several columns.
void write_csv(const ResultFile& file, std::vector<std::string> datasets, Draft& csv);

/// Writes a run's result as its output. If that exists and the run resumes, it stays as it is, and
/// must be the same. `run` is any text that tells this run from others.
void publish_csv(const ResultFile& file, const Output& output, const std::string& run);

/// Whether `csv` is known to hold that run. CSV has no room for this, so it is kept in an extended
/// attribute, which some file systems and most copies drop.
bool holds_run(const std::filesystem::path& csv, const std::string& run);

} // namespace bifscan
