// Reads the punctuation of MATLAB, NumPy and Mathematica.
#include "host/language/lex/lexer.hpp"
#include "host/support/text.hpp"

#include <algorithm>

namespace bifscan::language::lex {
namespace {

/// The length of a prefix such as "np." at the start of `text`, or 0 if there is none.
std::size_t length_of_library(std::u32string_view text) {
  for (const std::u32string_view prefix : {U"np.", U"numpy.", U"math.", U"jnp."}) {
    if (text.starts_with(prefix) && text.size() > prefix.size() && is_letter(text[prefix.size()]))
      return prefix.size();
  }
  return 0;
}

/// Whether `text` begins with Python's length of a circle, such as math.tau or (2*np.pi).
bool begins_with_circle(std::u32string_view text) {
  const bool has_bracket = text.find('(') == text.find_first_not_of(' ');
  text.remove_prefix(
      std::min(text.find_first_not_of(has_bracket ? U"( 0123456789.*" : U" "), text.size()));
  const std::size_t prefix = length_of_library(text);
  return prefix > 0 &&
         (text.substr(prefix).starts_with(U"pi") || text.substr(prefix).starts_with(U"tau"));
}

} // namespace

bool Lexer::read_matlab() {
  if (in_.accept(U"%")) { // This begins a comment in MATLAB and LaTeX, but is Python's remainder.
    const bool follows_operand = last().ends_operand() && last().where.line == next_.where.line;
    if (!follows_operand) in_.take(in_.rest_of_line().size());
    else if (begins_with_circle(in_.rest().substr(0, 40))) emit("%");
    else skip_remark("%");
  } else if (in_.accept(U"...")) {
    read_three_dots();
  } else if (!next_.is_in_latex && in_.accept(U"~=")) {
    emit("!=");
  } else if (is_among(in_.peek(1), U"*/^") && in_.accept(U".")) {
    next_.origin = Origin::matlab;
    emit(in_.accept(U"**") ? "^" : in_.take());
  } else {
    return false;
  }
  return true;
}

void Lexer::skip_remark(const char* mark) {
  remarks_.push_back({last(), next_, in_.take(in_.rest_of_line().size())});
  remarks_.back().mark.text = mark;
  const std::string& text = remarks_.back().text;
  if (*mark == '%' && brackets_ > 0 &&
      std::ranges::count(text, ')') > std::ranges::count(text, '('))
    refuse_readings(next_, "mod(a, b) for a remainder, or # for a comment");
}

// Three dots end a list such as n = 0, 1, 2, ... Anywhere else they continue a line, as in MATLAB.
void Lexer::read_three_dots() {
  std::size_t back = 0;
  while (back < 20 && (last(back).is_number() || last(back).is(","))) ++back;
  if (back >= 4 && last(back).is("=")) {
    emit("…");
    if (brackets_ == 0 && !next_.is_in_latex) skip_remark("…");
    return;
  }
  in_.skip_any_of(U" ");
  if (is_among(in_.peek(), U"+-*") && in_.peek(1) != '-')
    refuse_readings(next_, "out the terms that ... stands for, or % before a comment");
  skip_remark("...");
  in_.take();
  begin_line();
}

bool Lexer::read_library_name() {
  const std::string library = in_.take(length_of_library(in_.rest()));
  if (library.empty()) return false;
  next_.origin = Origin::library;
  read_name();
  if (library == "math." && last().is("remainder"))
    refuse(next_, "math.remainder is not read; write a - b*rint(a/b)");
  // Python's round sends halves to the even neighbour. MATLAB's sends them away from zero.
  if (last().is("round around")) tokens_.back().text = "rint";
  return true;
}

bool Lexer::read_mathematica() {
  if (in_.accept(U"(*")) {
    in_.take(in_.rest().find(U"*)"));
    if (!in_.accept(U"*)")) refuse(next_, "this '(*' begins a comment that is never closed");
    widen_gap(Gap::space);
    return true;
  }
  // A \[ that does not name a Greek letter, as \[Alpha] does, begins a formula in LaTeX.
  std::string name;
  while (in_.looks_at(U"\\[") && is_letter(in_.peek(2 + name.size())) && name.size() < 20)
    name += static_cast<char>(in_.peek(2 + name.size()));
  const std::string word = name.starts_with("Capital")
                               ? name.substr(7)
                               : lower_case(name.substr(name.starts_with("Curly") ? 5 : 0));
  if (name.empty() || greek_spelling(word) == word || in_.peek(2 + name.size()) != ']')
    return false;
  in_.take(name.size() + 3);
  emit(greek_spelling(word) + in_.take_while(is_alphanumeric), TokenKind::name);
  return true;
}

} // namespace bifscan::language::lex
