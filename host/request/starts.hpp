// The starts that a request does not give, but that follow from what it does give.
#pragma once

#include "host/request/setup.hpp"

#include <set>

namespace bifscan::request {

/// Evaluates each start that is a formula of the parameters, and lets each lag without a start of
/// its own follow its variable. `given` holds the indices of the inputs that the request sets or
/// varies.
void derive_starts(Setup& setup, const std::set<int>& given);

} // namespace bifscan::request
