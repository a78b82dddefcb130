#include "host/run/toml_text.hpp"

#include "host/support/limits.hpp"
#include "host/support/unicode.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

namespace bifscan::run {
namespace {

/// Tracks how deeply TOML text is nested. Each bracket adds a level, and so does each dot in a key.
class NestingDepth {
public:
  /// Takes the next character that is outside strings and comments, and returns the depth after it.
  int after(char32_t c) {
    if (c == '[' || c == '{') {
      open_.push_back(++depth_);
    } else if ((c == ']' || c == '}') && !open_.empty()) {
      depth_ = open_.back() - 1;
      open_.pop_back();
    } else if (c == ',' || c == '\n') {
      depth_ = open_.empty() ? 0 : open_.back();
    } else if (c == '.') {
      ++depth_;
    }
    return depth_;
  }

private:
  int depth_ = 0;
  std::vector<int> open_;
};

language::text::Position position_after(std::u32string_view text) {
  return {static_cast<int>(std::ranges::count(text, U'\n')) + 1,
          static_cast<int>(text.size() - text.rfind(U'\n'))};
}

} // namespace

std::string normalised_toml(const language::text::Source& source) {
  const std::u32string typed = code_points(source.text);
  NestingDepth nesting;
  std::u32string result;
  // The delimiter that ends the current string or comment; empty outside strings and comments.
  std::u32string closing_delimiter;
  for (std::size_t at = 0; at < typed.size(); ++at) {
    const std::u32string_view rest = std::u32string_view(typed).substr(at);
    if (!closing_delimiter.empty()) {
      const bool closes = rest.starts_with(closing_delimiter);
      const bool escapes = closing_delimiter[0] == '"' && rest[0] == '\\';
      // A multi-line string may end in quotation marks of its own, just before the closing three.
      const std::size_t closing =
          closing_delimiter.size() == 3
              ? std::min(rest.find_first_not_of(closing_delimiter[0]), rest.size())
              : 1;
      const std::size_t length = closes ? closing : escapes ? 2 : 1;
      result += closes && closing_delimiter == U"”" ? U"\"" : rest.substr(0, length);
      at += length - 1;
      if (closes && closing_delimiter == U"\n") nesting.after('\n');
      if (closes) closing_delimiter.clear();
      continue;
    }
    const char32_t c = plain_form(rest[0]);
    if (nesting.after(c) > limits::nesting) {
      source.refuse_at(
          position_after(std::u32string_view(typed).substr(0, at)),
          fmt::format("the nesting here passes the limit of {} levels", limits::nesting));
    }
    if (rest.starts_with(U"'''") || rest.starts_with(U"\"\"\"")) {
      result += closing_delimiter = rest.substr(0, 3);
      at += 2;
      continue;
    }
    if (c == '#') closing_delimiter = U"\n";
    if (c == '"' || c == '\'') closing_delimiter = rest[0] == U'“' ? U'”' : c;
    const std::size_t next = rest.find_first_not_of(U" \t", 1);
    const bool ends_line = next == rest.npos || rest[next] == '\n' || rest[next] == '#';
    const bool starts_value =
        !result.empty() && std::u32string_view(U" =[,-+").find(result.back()) != rest.npos;
    if (c == '.' && starts_value && rest.size() > 1 && rest[1] >= '0' && rest[1] <= '9')
      result += U'0';
    if (c != 0) result += c == ';' && ends_line ? U' ' : c;
  }
  return to_utf8(result);
}

} // namespace bifscan::run
