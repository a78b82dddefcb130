#include "host/language/text/characters.hpp"

#include "host/support/unicode.hpp"

namespace bifscan::language::text {

bool is_letter(char32_t c) {
  const bool is_ascii = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
  const bool is_european = (c >= 0xc0 && c < 0x2b0) || (c >= 0x300 && c < 0x530 && c != 0x37e) ||
                           (c >= 0x1e00 && c < 0x2000);
  const bool is_east_asian = (c >= 0x3040 && c < 0xa000) || (c >= 0xac00 && c < 0xd7a4);
  return is_ascii || is_european || is_east_asian || is_among(c, U"ℓℏﬁﬂ");
}

Characters::Characters(const Source& source) {
  Position where;
  for (const char32_t c : code_points(source.text)) {
    if (const char32_t plain = plain_form(c); plain != 0) {
      plain_ += plain;
      typed_ += c;
      positions_.push_back(where);
    }
    where = c == '\n' ? Position{where.line + 1, 1} : Position{where.line, where.column + 1};
  }
  positions_.push_back(where);
}

std::string Characters::typed_since(std::size_t first) const {
  return to_utf8(typed_.substr(first, at_ - first));
}

std::string Characters::take(std::size_t count) {
  const std::u32string_view taken = rest().substr(0, count);
  at_ += taken.size();
  return to_utf8(taken);
}

} // namespace bifscan::language::text
