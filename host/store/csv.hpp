#pragma once

#include "host/store/result_file.hpp"
#include "host/support/files.hpp"

namespace bifscan {

/// A row for each entry of the datasets: its coordinates, then their values. The last dimension
/// varies fastest. A dataset with one dimension more, such as the spectrum, takes several columns.
void write_csv(const ResultFile& file, std::vector<std::string> datasets, Draft& csv);

} // namespace bifscan
