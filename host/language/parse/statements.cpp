#include "host/language/parse/parser.hpp"

namespace bifscan::language::parse {

Parser::Parser(Tokens tokens, const Reporter& reporter)
    : Reporter(reporter), tokens_(std::move(tokens)) {
  for (std::size_t i = 0; i < tokens_.size(); ++i) {
    const std::size_t end = i + length_of_raised_plus(i);
    has_raised_plus_ |= end > i && token_at(end).is("= == , ) ] }");
  }
}

void Parser::refuse_next(const std::string& expected) const {
  const Token& token = peek();
  const Token& before = token_at(at_ - 1);
  if (token.is(",") && before.is_number() && peek(1).is_number())
    refuse(token, "this looks like a decimal comma; write {}.{}{}", before, peek(1),
           peek(1).text.size() == 3 ? ", or no comma for thousands" : "");
  if (token.gap == Gap::wide && begins_operand(at_))
    refuse_readings(token, "* before a factor, or # before a remark");
  if (token.is("=") && context_.is_in_bracket) refuse(token, "write == to compare");
  if (token.is("…")) refuse(token, "write out the terms that … stands for");
  if (token.is("*") && (before.is("^") || token_at(at_ - 2).is("^")))
    refuse(token, "a raised star is not read; write a name such as x_star");
  if (token.is(".") && token.touches() && peek(1).is_name() && peek(1).touches())
    refuse(token, "only np. and math. can stand before a name; write {} alone", peek(1));
  const bool is_remark =
      context_.is_left_side && (token.is("∈") || token.level() == Level::comparison);
  const std::string found = token.text.empty() ? "the end of the line" : "'" + token.text + "'";
  refuse(token, "expected {}, but found {}{}", expected, found,
         is_remark ? "; write # before a remark" : "");
}

Expression Parser::option_value() {
  Expression result = chain(Level::either);
  if (peek().kind != TokenKind::end_of_text) refuse_next("the end");
  return result;
}

Syntax Parser::model() {
  while (peek().kind != TokenKind::end_of_text) {
    if (label()) continue;
    // Punctuation and "and" stand between formulas, as in $x' = y$, $y' = x$.
    if (peek().ends_statement() || peek().is(", .") ||
        (peek().is("and") && peek(1).ends_statement()))
      take();
    else statement();
  }
  return std::move(syntax_);
}

void Parser::statement() {
  Statement head;
  // A word is a keyword only if a name follows it. So a model may also use keywords as names.
  if (peek().is(keywords) && peek(1).is_name()) head.keyword = take().text;
  if (head.keyword == "point") {
    head.point = take();
    if (!accept(":")) refuse(peek(), "expected ':' after 'point {}'", head.point);
  }
  if (head.keyword == "time") {
    head.left = {Kind::name, take()};
    syntax_.statements.push_back(std::move(head));
  } else {
    do equation(head);
    while (separator());
  }
  if (label()) return;
  if (peek(1).ends_statement()) accept(", .");
  if (!peek().ends_statement()) refuse_next("the end of the line");
}

bool Parser::separator() {
  if (end_of_label(at_) > at_) return false;
  if (!peek().is(",")) return peek().gap == Gap::wide && begins_equation(at_);
  // After a comma at the end of a line, a list goes on only if the next line begins with "name =".
  const std::size_t next = at_ + (peek(1).kind == TokenKind::end_of_line ? 2 : 1);
  const bool goes_on = next == at_ + 1 ? !peek(1).ends_statement() && !peek(1).is_number()
                                       : peek(2).is_name() && length_of_sign(next + 1) > 0 &&
                                             end_of_label(next) == next;
  if (goes_on) at_ = next;
  return goes_on;
}

std::size_t Parser::length_of_sign(std::size_t i) const {
  if (token_at(i).is("<") && token_at(i + 1).is("-") && token_at(i + 1).touches()) return 2;
  return token_at(i).is("= == ↦") ? 1 : 0;
}

bool Parser::begins_equation(std::size_t i) const {
  if (!token_at(i).is_name() && !token_at(i).is("{ \\frac")) return false;
  do i = after(i);
  while (length_of_sign(i) == 0 && !token_at(i).ends_statement() && !token_at(i).is(",") &&
         token_at(i).gap != Gap::wide);
  return length_of_sign(i) > 0;
}

void Parser::equation(Statement head) {
  const Token& before = token_at(at_ - 1);
  head.shares_line = before.kind != TokenKind::end_of_line || before.origin == Origin::latex ||
                     before.where.line == peek().where.line;
  if (head.keyword.empty() && peek().is_name() && peek(1).is(":"))
    at_ += 2; // The map's name, as in T:
  if (peek().ends_statement()) return;
  if (is_trailing_mod(at_ + (peek().opens() ? 1 : 0)) && !begins_equation(at_))
    refuse(peek(), "this mod stands apart; write it at the end of each equation that it reduces");
  if (peek().is("where with") && !peek(1).is("= ' ( [ _{"))
    refuse(peek(), "write # before a remark");
  depth_ = 0;
  context_.is_left_side = true;
  head.left = side(true);
  const std::size_t length = length_of_sign(at_);
  if (length == 0) refuse_next(fmt::format("'=' after '{}'", head.left));
  context_.is_left_side = false;
  head.sign = symbol_at(peek(), length == 2 ? "<-" : peek().is("↦") ? "↦" : "=");
  at_ += length;
  const bool is_list = head.left.token.text.empty();
  head.right = side(is_list);
  if (accept("=")) head.further = side(is_list);
  if (peek().is("=")) refuse(peek(), "this is a third '='; a comma or a new line may be missing");
  syntax_.statements.push_back(std::move(head));
}

Expression Parser::side(bool is_list) {
  Expression list{Kind::bracket, symbol_at(peek(), "")};
  do list.operands.push_back(context_.is_left_side ? chain(Level::sum) : value());
  while (is_list && !peek(1).ends_statement() &&
         (context_.is_left_side || end_of_label(at_) == at_) && accept(","));
  return list.operands.size() == 1 ? std::move(list.operands[0]) : std::move(list);
}

} // namespace bifscan::language::parse
