#include "host/request/value_warnings.hpp"

#include "bifscan/error.hpp"
#include "bifscan/request.hpp"
#include "host/language/lex/token.hpp"
#include "host/support/text.hpp"
#include "host/support/unicode.hpp"

#include <fmt/core.h>

#include <cmath>

namespace bifscan::request {
namespace {

/// Warns of a count such as 10.000, which is read as ten but means ten thousand in much of Europe.
std::string point_between_thousands(std::string_view count) {
  const std::size_t point = count.find_first_not_of("0123456789");
  if (point < 1 || point > 3 || count[0] == '0' || count.substr(point) != ".000") return "";
  return fmt::format("{0} is read as {1}; write {1} for that, or {1}000 for thousands", count,
                     count.substr(0, point));
}

/// Whether the axis's three numbers are much more plausible as MATLAB's start:step:stop than as
/// LO:HI:N.
bool is_in_matlab_order(const Axis& axis) {
  const auto count = static_cast<double>(axis.count);
  const double steps = (count - axis.first) / axis.last;
  if (!(steps >= 10 && steps <= 1e6)) return false;
  const bool runs_down_to_step =
      std::abs(axis.last) <= axis.first / 10 && count <= 10 * axis.first + 10;
  const bool is_whole = std::abs(steps - std::round(steps)) < 1e-6;
  return runs_down_to_step || (is_whole && count <= 20 && steps >= 10 * count);
}

std::vector<std::string> misread_ranges(const std::string& typed) {
  const Axis axis = Axis::parse(typed);
  const std::vector<std::string> parts = split(plain_text(typed.substr(typed.find('=') + 1)), ':');
  std::vector<std::string> warnings{parts.size() > 2 ? point_between_thousands(parts[2]) : ""};
  if (parts.size() == 3 && is_in_matlab_order(axis)) {
    const double steps =
        std::floor((static_cast<double>(axis.count) - axis.first) / axis.last + 1e-6);
    warnings.push_back(fmt::format(
        "{0} is read as LO:HI:N, which is {1} values from {2} to {3}; write {0}:lin for that, or "
        "{4}={2}:{5:.12g}:{6} for steps of {3} as in MATLAB",
        axis.text(), axis.count, axis.first, axis.last, axis.name, axis.first + steps * axis.last,
        steps + 1));
  }

  // An axis rarely has only one value, so two numbers with a dash between them are probably meant
  // as a range.
  const language::text::Source first_value{"", parts[0]};
  language::lex::Tokens tokens =
      language::lex::tokenise(language::text::Reporter(first_value)).tokens;
  const bool is_negative = tokens[0].is("-");
  if (is_negative) tokens.erase(tokens.begin());
  const bool is_pair = tokens.size() >= 4 && tokens[0].is_number() && tokens[1].is("-") &&
                       tokens[tokens.size() - 2].is_number() &&
                       (tokens.size() == 4 || (tokens.size() == 5 && tokens[2].is("-")));
  const double value = parts.size() == 1 ? axis.listed[0] : axis.first;
  if (is_pair && (parts.size() == 1 || (parts.size() == 2 && value < 0))) {
    warnings.push_back(fmt::format("{0} is read as a subtraction, which gives the single value "
                                   "{1:.10g}; write {2}={1:.10g} for that, or "
                                   "{2}={3}{4}:{5}{6}:N for N values in the range",
                                   parts[0], value, axis.name, is_negative ? "-" : "",
                                   tokens[0].text, tokens.size() == 5 ? "-" : "",
                                   tokens[tokens.size() - 2].text));
  }
  return warnings;
}

/// Returns the non-empty strings of `warnings`. If there are none, returns the model language's
/// warnings about `typed`, read as a formula.
std::vector<std::string> or_warnings_on_formula(std::vector<std::string> warnings,
                                                const std::string& typed) {
  std::erase(warnings, "");
  if (!warnings.empty()) return warnings;
  const language::text::Source source{"", typed};
  const language::text::Reporter reporter(source);
  try {
    language::lex::tokenise(reporter);
  } catch (const InputError&) {
    return {}; // The text is not a formula.
  }
  return reporter.warnings();
}

} // namespace

std::vector<std::string> warnings_on_numbers(const std::string& typed) {
  return or_warnings_on_formula({point_between_thousands(trim(typed))}, typed);
}

std::vector<std::string> warnings_on_axis(const std::string& typed) {
  return or_warnings_on_formula(misread_ranges(typed), typed);
}

} // namespace bifscan::request
