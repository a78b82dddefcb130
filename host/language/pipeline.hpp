// Reads text in the model language. pipeline.cpp calls the stages in order, and each stage has a
// folder: text, lex, parse, rewrite, bind and check. parse/grammar.md gives the grammar.
#pragma once

#include "host/language/text/source.hpp"
#include "host/model/definition.hpp"

namespace bifscan::language {

/// Throws InputError with the line and column of the first fault.
Definition read_definition(const text::Source& source);

/// The value of text such as "1.5", "2*pi" or "1 + sqrt(5)". Throws InputError.
double parse_number(std::string_view text);

} // namespace bifscan::language
