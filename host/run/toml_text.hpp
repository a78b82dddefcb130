// Prepares the text of a run file for the TOML parser.
#pragma once

#include "host/language/text/source.hpp"

namespace bifscan::run {

/// Repairs what pasted text often has and TOML forbids: no-break spaces, Unicode minus signs, curly
/// quotes, a semicolon at the end of a line, and a number that begins with a decimal point. The
/// contents of strings and comments are not changed. Throws InputError if the text is nested so
/// deeply that the parser's stack could overflow.
std::string normalised_toml(const language::text::Source& source);

} // namespace bifscan::run
