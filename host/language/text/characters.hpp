// Stage 1: a source as characters. A typographic character, such as a minus sign or an italic
// letter, is read in its plain form, and every character keeps its position for error messages.
#pragma once

#include "host/language/text/source.hpp"

namespace bifscan::language::text {

bool is_letter(char32_t c);
inline bool is_digit(char32_t c) { return c >= '0' && c <= '9'; }
inline bool is_alphanumeric(char32_t c) { return is_letter(c) || is_digit(c); }
inline bool is_among(char32_t c, std::u32string_view set) { return set.find(c) != set.npos; }

/// Reads the characters of a source from first to last. Past the end, every character is 0.
class Characters {
public:
  explicit Characters(const Source& source);

  std::u32string_view rest() const { return std::u32string_view(plain_).substr(at_); }
  std::u32string_view rest_of_line() const { return rest().substr(0, rest().find('\n')); }
  bool looks_at(std::u32string_view text) const { return rest().starts_with(text); }
  char32_t peek(std::size_t ahead = 0) const { return ahead < rest().size() ? rest()[ahead] : 0; }
  char32_t peek_past_spaces(std::size_t ahead = 0) const {
    return peek(rest().find_first_not_of(' ', ahead));
  }
  std::size_t offset() const { return at_; }
  Position where() const { return positions_[at_]; }
  /// The characters from the offset `first` to here, as they were typed.
  std::string typed_since(std::size_t first) const;

  /// Consumes `count` characters, and returns them in UTF-8.
  std::string take(std::size_t count = 1);
  template <class Test> std::string take_while(Test test) {
    std::size_t count = 0;
    while (peek(count) != 0 && test(peek(count))) ++count;
    return take(count);
  }
  void skip_any_of(std::u32string_view set) { take(rest().find_first_not_of(set)); }
  /// Consumes `text` if it comes next.
  bool accept(std::u32string_view text) { return looks_at(text) && !take(text.size()).empty(); }

private:
  std::u32string plain_;
  std::u32string typed_;
  std::vector<Position> positions_;
  std::size_t at_ = 0;
};

} // namespace bifscan::language::text
