// Gives the names of a model their meanings.
#pragma once

#include "host/language/source.hpp"
#include "host/model/definition.hpp"

namespace bifscan {

/// Parses and checks a model. Throws InputError with the line and column of the first fault.
Definition read_definition(const Source& source);

} // namespace bifscan
