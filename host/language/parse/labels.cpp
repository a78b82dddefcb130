// Parses the labels that a paper prints beside an equation: its number, and the range of its index.
#include "host/language/parse/parser.hpp"

namespace bifscan::language::parse {
namespace {

bool is_letter_between(const Token& token, char first, char last) {
  return token.text.size() == 1 && token.text[0] >= first && token.text[0] <= last;
}

} // namespace

// An equation's number is a bracket that holds 2.1, 3a, 2-1, A.1 or b.
bool Parser::is_equation_number(std::size_t open) const {
  if (token_at(open).span < 2 || !token_at(open).is("( [")) return false;
  std::span inside = std::span(tokens_).subspan(open + 1, tokens_[open].span - 1);
  if (inside.size() == 1 && is_letter_between(inside[0], 'a', 'f')) return true;
  if (inside.size() > 1 && is_letter_between(inside[0], 'A', 'Z')) inside = inside.subspan(1);
  if (inside.size() > 2 && inside[0].is_number() && inside[1].is("-") && inside[1].touches())
    inside = inside.subspan(2);
  const bool has_letter =
      inside.size() == 2 && is_letter_between(inside[1], 'a', 'h') && inside[1].touches();
  return inside[0].is_number() && (inside.size() == 1 || has_letter);
}

// A range is "n = 0, 1, 2, …", "n ≥ 0" or "n ∈ ℕ".
std::size_t Parser::end_of_range(std::size_t i) const {
  if (!is_letter_between(token_at(i), 'a', 'z')) return i;
  const Token& sign = token_at(i + 1);
  const Token& first = token_at(i + (token_at(i + 2).is("{") ? 3 : 2));
  if (sign.is(">=") && first.is_number() && first.value <= 1) return after(i + 2);
  const auto counts_on = [&](std::size_t k, int step) {
    return token_at(k).is(",") &&
           (token_at(k + 1).is("…") ||
            (token_at(k + 1).is_number() && token_at(k + 1).value == first.value + step));
  };
  const bool is_list =
      sign.is("=") && first.is_number() && counts_on(i + 3, 1) && counts_on(i + 5, 2);
  if (!is_list && !(sign.is("∈") && (first.text.starts_with('N') || first.text.starts_with('Z'))))
    return i;
  std::size_t end = after(i + 2);
  for (; !token_at(end).ends_statement() && token_at(end).gap != Gap::wide; end = after(end)) {
    const Token& token = token_at(end);
    // A list may end with a last value, such as N or N - 1.
    const bool is_last_value =
        (token.is_name() && token_at(end - 2).is("…") && !begins_equation(end)) || token.is("-");
    const bool belongs =
        is_list ? token.is_number() || token.is(", …") || is_last_value : !token.is(", . ) ] }");
    if (!belongs || token.where.line != sign.where.line) break;
  }
  return end;
}

std::size_t Parser::end_of_label(std::size_t start) const {
  const Token& first = token_at(start);
  const bool is_set_off = first.is(", . ;") || first.gap == Gap::wide || first.starts_line ||
                          token_at(start - 1).ends_statement() || start == end_of_last_label_;
  if (!is_set_off || context_.is_in_bracket || context_.is_in_cases) return start;
  std::size_t i = start + (first.is(", . ;") ? 1 : 0);
  while (i < start + 4 && token_at(i).is("for all where ∀")) ++i;
  const bool encloses_range =
      token_at(i).is("( [") && token_at(i).span > 1 && end_of_range(i + 1) + 1 == after(i);
  const std::size_t end = is_equation_number(i) || encloses_range ? after(i) : end_of_range(i);
  const Token& next = token_at(end);
  const bool formula_goes_on =
      next.is_number() || (next.kind == TokenKind::symbol && !next.opens());
  if (end > i && next.is(", . ;")) return end + 1;
  return end == i || (formula_goes_on && !next.starts_line) ? start : end;
}

bool Parser::label() {
  const std::size_t end = end_of_label(at_);
  if (end == at_) return false;
  while (peek().is(", . ; for all where ∀ ( [")) ++at_;
  syntax_.labels.emplace_back(&tokens_[at_], &tokens_[end]);
  at_ = end_of_last_label_ = end;
  return true;
}

// A PDF gives the number of an equation of several lines between those lines.
void Parser::label_within_equation() {
  const std::size_t start = at_ + (peek().kind == TokenKind::end_of_line ? 1 : 0);
  const std::size_t end = end_of_label(start);
  if (end == start || !token_at(end).starts_line || !token_at(end).level()) return;
  at_ = start;
  label();
}

bool Parser::may_be_label(std::size_t open, const Expression& bracket) const {
  const Token& next = peek();
  const bool ends_row = next.ends_statement() || next.is(", . \\\\ \\end") ||
                        next.gap == Gap::wide || (next.is("(") && !next.touches());
  if (context_.is_in_bracket || !ends_row || !bracket.token.is("( [")) return false;
  if (bracket.token.touches()) return is_equation_number(open) && token_at(open + 1).is_number();
  return is_equation_number(open) || unbracketed(bracket).is_condition();
}

} // namespace bifscan::language::parse
