#pragma once

#include "bifscan/execution.hpp"

namespace bifscan::cli {

/// Returns 1 if the backends disagree.
int run_bench(const Execution& execution, bool as_json);

} // namespace bifscan::cli
