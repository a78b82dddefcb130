#include "host/language/text/source.hpp"

#include "host/support/control_characters.hpp"
#include "host/support/fail.hpp"
#include "host/support/limits.hpp"
#include "host/support/unicode.hpp"

#include <algorithm>

namespace bifscan::language::text {

std::string Source::position_of(Position where) const {
  return fmt::format("{}:{}:{}", escaped_line(name), where.line, where.column);
}

void Source::refuse_at(Position where, const std::string& message) const {
  if (name.empty()) refuse("{}", message);
  std::size_t start = 0;
  for (int line = 1; line < where.line; ++line) start = text.find('\n', start) + 1;
  std::u32string line = code_points(text.substr(start, text.find('\n', start) - start));
  std::ranges::replace_if(line, is_control, U' ');

  constexpr std::size_t context = 60;
  const std::size_t column = std::min(static_cast<std::size_t>(where.column - 1), line.size());
  const std::size_t first = column > context ? column - context : 0;
  refuse("{}: {}\n    {}\n    {}^", position_of(where), message,
         to_utf8(line.substr(first, 2 * context)), std::string(column - first, ' '));
}

void Reporter::check_nesting(Position where, int depth) const {
  if (depth > limits::nesting)
    refuse(where, "the nesting here passes the limit of {} levels", limits::nesting);
}

std::vector<std::string> Reporter::warnings() const {
  std::vector<std::string> lines;
  for (const auto& [where, message] : *warnings_)
    lines.push_back(is_model() ? source_->position_of(where) + ": " + message : message);
  if (lines.size() > most_warnings) lines.back() = "there are more warnings than these";
  return lines;
}

} // namespace bifscan::language::text
