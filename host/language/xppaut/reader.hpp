// Translates an XPPAUT .ode file that defines a discrete map into the model language. reader.cpp
// translates its lines, and formula.cpp their right sides.
#pragma once

#include "host/language/lex/token.hpp"

#include <map>

namespace bifscan::language::xppaut {

using namespace lex;

/// Begins a comment that holds a line of the file that bifscan has no use for.
constexpr std::string_view skipped_mark = "# skipped: ";

/// Returns the model's text. Each line of the file gives one line of text, so later errors have the
/// file's line numbers. Throws InputError for a differential equation, and for any unsupported
/// feature that would change the orbit.
std::string translate(const Source& source);

enum class Form : std::uint8_t { map, derivative, fixed, function, constant };

/// What a formula can refer to. XPPAUT ignores case, so each name is looked up in lower case.
struct Scope {
  Form form = Form::constant; // of the line that is being translated
  std::map<std::string, std::string> names;
  std::map<std::string, std::string> arguments;
  std::set<std::string> later; // The fixed quantities that are defined further down.
  std::string first_time = "0";
  /// The statements that the translated formulas need: "time t", and a "noise" for each random
  /// number.
  std::string declarations;
  bool is_time_declared = false;
  int noise_count = 0;
};

/// Returns `formula` in the model language. Throws InputError, without a position.
std::string translate_formula(std::string_view formula, Scope& scope);

} // namespace bifscan::language::xppaut
