// Passes a model's own warnings on to a run.
#pragma once

#include "bifscan/request.hpp"
#include "host/support/context.hpp"

namespace bifscan::request {

/// An unused parameter that the request sets or varies gets a stronger warning in place of the
/// model's, since the result then does not show what was asked for.
void pass_on_model_warnings(const Request& request, Context& context);

} // namespace bifscan::request
