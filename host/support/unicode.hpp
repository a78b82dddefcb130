// Text as editors save it and as PDF readers paste it.
#pragma once

#include <string>
#include <string_view>

namespace bifscan {

/// A file's bytes as UTF-8 with plain line feeds. Reads UTF-8, UTF-16 and UTF-32, with or without
/// a byte-order mark. A byte that is none of these becomes U+FFFD: harmless in a comment, and
/// reported anywhere else, since its code page cannot be known.
std::string decode_text(std::string_view bytes);

constexpr char32_t replacement_character = 0xfffd;

std::u32string code_points(std::string_view utf8);
std::string to_utf8(std::u32string_view text);

/// The character that a typographic one stands for: '-' for a minus sign, ' ' for a no-break space,
/// 'x' for an italic x. Invisible characters give 0.
char32_t plain_form(char32_t c);
std::string plain_text(std::string_view utf8);

} // namespace bifscan
