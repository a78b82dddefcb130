#include "host/language/parse/parser.hpp"

#include <utility>

namespace bifscan::language::parse {

// "mod" is an operator if an operand follows it. A comma shows that it is the function mod(a, b).
bool Parser::is_trailing_mod(std::size_t i) const {
  if (!token_at(i).is("mod") || !is_model()) return false;
  for (std::size_t k = i + 2; k < after(i + 1); k = after(k)) {
    if (token_at(k).is(",")) return false;
  }
  return begins_operand(i + 1) || token_at(i + 1).is("-");
}

Expression Parser::value() {
  Expression result = conditional();
  if (context_.is_in_bracket && peek().is("\\over")) {
    result = node_of(Kind::fraction, take(), std::move(result));
    result.operands.push_back(conditional());
  }
  const std::size_t comma = peek().is(",") ? 1 : 0;
  const std::size_t open = peek(comma).opens() ? 1 : 0;
  if (!is_trailing_mod(at_ + comma + open)) return result;
  at_ += comma + open;
  result = node_of(Kind::modulo, take(), std::move(result));
  result.operands.push_back(chain(Level::product));
  if (open == 1 && !accept(") ] }")) refuse_next("the end of '(mod …)'");
  if (peek().is("+ -")) refuse_readings(peek(), "mod(a, b) {0} c or mod(a, b {0} c)", peek());
  return result;
}

// "if" begins Python's condition if an "else" follows. Otherwise it is the function if(c, a, b).
bool Parser::is_python_if() const {
  if (!peek().is("if") || context_.is_in_cases) return false;
  std::size_t i = at_ + 1;
  while (!token_at(i).is("if else , ) ] }") && !token_at(i).ends_statement()) i = after(i);
  return token_at(i).is("else");
}

Expression Parser::conditional() {
  Expression choice{Kind::choice, peek()};
  Expressions& parts = choice.operands;
  parts.push_back(chain(Level::either));
  while (is_python_if()) {
    take();
    context_.awaits_else = true;
    parts.push_back(chain(Level::either));
    std::swap(parts.back(), parts.end()[-2]); // A choice has each condition before its value.
    context_.awaits_else = false;
    if (!accept("else")) refuse_next("'else'");
    parts.push_back(chain(Level::either));
  }
  return parts.size() == 1 ? std::move(parts[0]) : std::move(choice);
}

Expression Parser::chain(Level level) {
  const auto tighter = static_cast<Level>(static_cast<int>(level) + 1);
  Expression result{Kind::chain, peek()};
  while (true) {
    result.operands.push_back(level == Level::product ? juxtaposition() : chain(tighter));
    // Python's % has the precedence of *, so it takes the whole product before it.
    while (level == Level::product && peek().is("%")) {
      check_nesting(peek(), ++depth_);
      Expression left =
          result.operators.empty() ? std::move(result.operands[0]) : std::move(result);
      left = node_of(Kind::modulo, take(), std::move(left));
      left.operands.push_back(juxtaposition());
      result = node_of(Kind::chain, peek(), std::move(left));
    }
    if (context_.is_in_cases && peek().is("=")) tokens_[at_].text = "==";
    if (peek().level() != level) break;
    result.operators.push_back(take());
  }
  return result.operators.empty() ? std::move(result.operands[0]) : std::move(result);
}

bool Parser::begins_operand(std::size_t i) const {
  return token_at(i).kind <= TokenKind::number ||
         token_at(i).is("( [ { _{ | \\frac \\sqrt \\begin");
}

// A | is the logical or of NumPy and MATLAB if a condition follows it, as in (a < b) | (c < d).
bool Parser::is_logical_or(const Expression& before) const {
  const bool may_be_enclosed = unbracketed(before).is_condition() && peek(1).is("( [ { ~");
  for (std::size_t i = at_ + 1; !token_at(i).is("| , ) ] }") && !token_at(i).ends_statement();
       i = after(i)) {
    for (std::size_t k = i; k < (may_be_enclosed ? after(i) : i + 1); ++k) {
      if (token_at(k).level().value_or(Level::sum) <= Level::comparison) return true;
    }
  }
  return false;
}

bool Parser::continues_juxtaposition(const Expression& before) {
  if (peek().is("|") && context_.open_bars == 0) {
    const bool is_double = peek(1).is("|") && peek(1).touches();
    if (is_double) take();
    if (is_double || is_logical_or(before)) tokens_[at_].text = is_double ? "||" : "or";
  }
  const Token& next = peek();
  const bool is_apart =
      next.gap == Gap::wide && !(before.is(Kind::name) && is_function_name(before.token.text));
  if (!begins_operand(at_) || is_apart || end_of_label(at_) > at_) return false;
  if (next.is("|")) return context_.open_bars == 0;
  const bool is_word = next.level() || is_python_if() ||
                       (context_.awaits_else && next.is("else")) ||
                       (context_.is_in_cases && next.is(condition_words));
  return !is_word && !is_trailing_mod(at_ + (next.opens() ? 1 : 0));
}

std::size_t Parser::length_of_raised_plus(std::size_t i) const {
  if (!token_at(i).is("^")) return 0;
  if (token_at(i + 1).span == 2 && token_at(i + 2).is("+")) return 4;
  return token_at(i + 1).is("+") && !(token_at(i + 2).touches() && token_at(i + 2).is_number()) ? 2
                                                                                                : 0;
}

Expression Parser::juxtaposition() {
  Expressions items;
  // On the left, a script may come first, as in Caputo's ^C\Delta.
  if (!context_.is_left_side || !peek().is("^")) signed_operand(items);
  while (true) {
    const std::size_t raised_plus = length_of_raised_plus(at_);
    if (peek().is("'")) {
      items.push_back({Kind::prime, take()});
    } else if (raised_plus == 4 || (raised_plus == 2 && has_raised_plus_)) {
      items.push_back({Kind::prime, symbol_at(peek(), "^+")});
      at_ += raised_plus;
    } else if (peek().is("^")) {
      if (peek(1).is("+ -") && (!peek(2).touches() || peek(2).is("+ -")))
        warn(peek(),
             "^{0} is read as the start of an exponent; write ^({0}…) for that, max(a, 0) for a "
             "positive part, or x' for a next value",
             peek(1));
      items.push_back({Kind::sign, take()});
      signed_operand(items);
    } else if (continues_juxtaposition(items.back())) {
      items.push_back(operand());
    } else {
      label_within_equation();
      return juxtaposed(std::move(items));
    }
  }
}

void Parser::signed_operand(Expressions& items) {
  while (peek().is("+ - ~")) {
    if (!accept("+")) items.push_back({Kind::sign, take()});
  }
  items.push_back(operand());
}

Expression Parser::operand() {
  const Token& first = peek();
  if (!begins_operand(at_)) refuse_next("a number, a name or '('");
  if (first.kind <= TokenKind::number) return {first.is_name() ? Kind::name : Kind::number, take()};
  const int depth = depth_++;
  check_nesting(first, depth_);
  Expression result;
  if (first.opens()) {
    result = bracket();
  } else if (first.is("\\begin")) {
    result = cases();
  } else if (accept("|")) {
    ++context_.open_bars;
    result = node_of(Kind::call, name_at(first, "abs"), chain(Level::sum));
    result.token.gap = first.gap;
    --context_.open_bars;
    if (!accept("|"))
      refuse(first, "this '|' is never closed; where bars are nested, write abs(…)");
  } else {
    result = {take().is("\\frac") ? Kind::fraction : Kind::root, first};
    while (result.operands.size() < 2) result.operands.push_back(operand());
  }
  depth_ = depth;
  return result;
}

Expression Parser::bracket() {
  const std::size_t open = at_;
  const Token& opener = take();
  Expression result{opener.is("_{") ? Kind::subscript : Kind::bracket, opener};
  const Context outer = std::exchange(context_, {true, context_.is_in_cases});
  do {
    result.operands.push_back(value());
    if (!peek().is(opener.span > 0 ? ", ;" : ",")) break;
    result.operators.push_back(take());
  } while (!peek().closes());
  if (peek().ends_statement() || (opener.span == 0 && peek().is("=")))
    refuse(opener, "this '{}' is never closed", opener.text.back());
  const char* const closer = opener.is("(") ? ")" : opener.is("[") ? "]" : "}";
  if (!accept(closer)) refuse_next(fmt::format("'{}'", closer));
  context_ = outer;
  result.may_be_label = may_be_label(open, result);
  return result;
}

Expression Parser::cases() {
  Expression choice{Kind::choice, take()};
  const bool was_in_cases = std::exchange(context_.is_in_cases, true);
  const auto skip_punctuation = [&] {
    while (peek().is(", ; . &")) take();
  };
  bool has_otherwise = false;
  while (!has_otherwise && !peek().is("\\end")) {
    skip_punctuation();
    Expression result = value();
    skip_punctuation();
    has_otherwise = peek().is("otherwise else");
    accept(condition_words);
    skip_punctuation();
    if (!has_otherwise) choice.operands.push_back(chain(Level::either));
    choice.operands.push_back(std::move(result));
    skip_punctuation();
    if (!accept("\\\\") && !peek().is("\\end"))
      refuse_next("the end of the case, whose condition is written as in 0 <= x < 1 and y > 0");
  }
  if (!accept("\\end")) refuse(peek(), "no case can follow 'otherwise'");
  context_.is_in_cases = was_in_cases;
  // Where no case applies, the map is undefined, so its value is 0/0 (NaN).
  if (!has_otherwise)
    choice.operands.push_back(chain_of(number_at(choice, 0), "/", number_at(choice, 0)));
  return choice;
}

} // namespace bifscan::language::parse
