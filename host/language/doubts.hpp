// Text that has a meaning, but probably not the one intended. It has always been accepted, so it
// gets a warning with the reading taken and the spelling for each meaning.
#pragma once

#include "host/language/source.hpp"

#include <map>
#include <vector>

namespace bifscan {

/// A model's parameters and definitions, each with its value, or NaN if that is not a number.
using DeclaredValues = std::map<std::string, double>;

std::vector<std::string> doubts_in(const Source& source, const DeclaredValues& declared = {});

} // namespace bifscan
