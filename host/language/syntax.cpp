#include "host/language/syntax.hpp"

#include "host/support/limits.hpp"
#include "host/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace bifscan {
namespace {

using Kind = Expression::Kind;

enum Level : std::uint8_t { either, both, comparison, sum, product, signed_factor };

std::optional<Level> level_of(const Token& token) {
  if (token.is("||") || (token.is_name() && token.text == "or")) return either;
  if (token.is("&&") || (token.is_name() && token.text == "and")) return both;
  for (const char* symbol : {"<", "<=", ">", ">=", "==", "!="}) {
    if (token.is(symbol)) return comparison;
  }
  if (token.is("+") || token.is("-")) return sum;
  if (token.is("*") || token.is("/")) return product;
  return std::nullopt;
}

const char* closer_of(const Token& token) {
  return token.is("(") ? ")" : token.is("[") ? "]" : token.is("{") ? "}" : nullptr;
}

class Parser {
public:
  explicit Parser(const Source& source) : source_(source), tokens_(tokenise(source)) {}

  Syntax model() {
    Syntax syntax;
    while (peek().kind != Token::Kind::end_of_text) {
      if (peek().ends_statement()) {
        take();
        continue;
      }
      statement(syntax);
      expect_end();
    }
    return syntax;
  }

  Expression lone_expression() {
    Expression result = chain(either);
    if (peek().kind != Token::Kind::end_of_text) refuse_stray("the end");
    return result;
  }

private:
  const Token& peek(std::size_t ahead = 0) const {
    return tokens_[std::min(at_ + ahead, tokens_.size() - 1)];
  }

  const Token& take() {
    const Token& token = peek();
    if (at_ + 1 < tokens_.size()) ++at_;
    return token;
  }

  bool accept(std::string_view symbol) {
    if (!peek().is(symbol)) return false;
    take();
    return true;
  }

  /// A statement goes on over a line break if what comes next can only be more of it.
  void join_lines_before(bool (*continues)(const Token&)) {
    std::size_t ahead = 0;
    while (peek(ahead).kind == Token::Kind::end_of_line) ++ahead;
    if (continues(peek(ahead))) at_ += ahead;
  }

  bool starts_statement(std::size_t ahead) const {
    if (peek(ahead).is_name() && peek(ahead + 1).is_name()) return true;
    for (; !peek(ahead).ends_statement(); ++ahead) {
      if (peek(ahead).is("=")) return true;
    }
    return peek(ahead).kind == Token::Kind::end_of_text && peek(ahead - 1).ends_statement();
  }

  [[noreturn]] void refuse_here(const std::string& message) const {
    source_.refuse_at(peek().where, message);
  }

  /// Explains a token that follows a complete expression.
  [[noreturn]] void refuse_stray(const std::string& expected) const {
    const Token& before = tokens_[at_ == 0 ? 0 : at_ - 1];
    const Token& token = peek();
    if (token.is(",") && before.is_number() && peek(1).is_number()) refuse_decimal_comma();
    if (token.is_name() && token.text == "mod") refuse_here("write mod(a, b), or use 'wrap'");
    if (token.is_name() && peek(1).is("=")) {
      refuse_here(fmt::format("a comma or a new line is missing before '{}'", token.text));
    }
    if (token.is_number() && before.is_number()) {
      refuse_here(fmt::format("an operator is missing between {0} and {1}; write {0}{1} or {0}*{1}",
                              before.text, token.text));
    }
    if (token.is_name() || token.is_number() || closer_of(token) != nullptr) {
      refuse_here(fmt::format("an operator is missing before {}; did you mean '{}*{}'?",
                              token.described(), before.text, token.text));
    }
    if (token.is("=") && !brackets_.empty()) refuse_here("write == to compare");
    refuse_here(fmt::format("expected {}, but found {}", expected, token.described()));
  }

  [[noreturn]] void refuse_decimal_comma() const {
    refuse_here(fmt::format("this looks like a decimal comma; write {}.{}", tokens_[at_ - 1].text,
                            peek(1).text));
  }

  void expect_end() {
    if (peek().is(",") && peek(1).ends_statement()) take();
    if (!peek().ends_statement()) refuse_stray("the end of the line");
  }

  void statement(Syntax& syntax) {
    // Keywords are known by the name that follows them, so they are free to be names as well.
    if (!peek().is_name() || !peek(1).is_name()) {
      for (Assignment& line : assignments()) {
        (line.target.kind == Kind::name ? syntax.definitions : syntax.equations)
            .push_back(std::move(line));
      }
      return;
    }
    const Token& keyword = take();
    if (keyword.text == "point") {
      const Token& name = take();
      if (!accept(":")) refuse_here(fmt::format("expected ':' after 'point {}'", name.text));
      syntax.points.push_back({name, assignments()});
      return;
    }
    std::vector<Assignment>* list = keyword.text == "param"  ? &syntax.parameters
                                    : keyword.text == "init" ? &syntax.starts
                                    : keyword.text == "wrap" ? &syntax.wraps
                                                             : nullptr;
    if (list == nullptr) {
      source_.refuse_at(
          keyword.where,
          fmt::format("unknown keyword '{}'{}", keyword.text,
                      suggestion_or_list(keyword.text.substr(0, 5),
                                         {"param", "init", "wrap", "point"}, "keywords")));
    }
    for (Assignment& item : assignments()) list->push_back(std::move(item));
  }

  std::vector<Assignment> assignments() {
    std::vector<Assignment> list;
    while (true) {
      if (!peek().is_name()) refuse_here("expected a name, but found " + peek().described());
      Expression target = primary();
      if (!accept("=")) {
        refuse_here(fmt::format("expected '=' after '{}', but found {}", target.token.text,
                                peek().described()));
      }
      list.push_back({std::move(target), chain(either)});
      if (!peek().is(",")) return list;
      if (tokens_[at_ - 1].is_number() && peek(1).is_number()) refuse_decimal_comma();
      std::size_t next = 1;
      while (peek(next).kind == Token::Kind::end_of_line) ++next;
      // After a comma at the end of a line, only "name =" carries the list on.
      if (peek(1).ends_statement() && !(peek(next).is_name() && peek(next + 1).is("=")))
        return list;
      at_ += next;
    }
  }

  Expression chain(Level level) {
    if (level == signed_factor) return factor();
    const auto tighter = static_cast<Level>(level + 1);
    Expression result{Kind::chain, peek()};
    result.operands.push_back(chain(tighter));
    while (true) {
      join_lines_before([](const Token& next) { return !next.is_name() && level_of(next); });
      if (level_of(peek()) != level) break;
      result.joints.push_back(take());
      result.operands.push_back(chain(tighter));
    }
    if (result.joints.empty()) return std::move(result.operands[0]);
    return result;
  }

  Expression factor() {
    std::size_t ahead = 0;
    while (peek(ahead).kind == Token::Kind::end_of_line) ++ahead;
    if (ahead > 0 && !starts_statement(ahead)) at_ += ahead;

    if (++depth_ > limits::nesting) {
      refuse_here(fmt::format("the nesting here passes the limit of {} levels", limits::nesting));
    }
    Expression result{Kind::negation, peek()};
    if (accept("-")) {
      result.operands.push_back(factor());
    } else if (accept("+")) {
      result = factor();
    } else {
      result.operands.push_back(primary());
      if (accept("^")) {
        result.kind = Kind::power;
        result.operands.push_back(factor());
      } else {
        result = Expression(std::move(result.operands[0]));
      }
    }
    --depth_;
    return result;
  }

  Expression primary() {
    if (peek().is_number()) return {Kind::number, take()};
    if (closer_of(peek()) != nullptr) return std::move(bracketed(false)[0]);
    if (!peek().is_name()) {
      refuse_here("expected a number, a name or '(', but found " + peek().described());
    }
    const Token& name = take();
    if (accept("'")) return {Kind::primed, name};
    if (closer_of(peek()) != nullptr) return {Kind::call, name, bracketed(true)};
    return {Kind::name, name};
  }

  std::vector<Expression> bracketed(bool is_list) {
    const Token& opener = take();
    brackets_.push_back(opener.text);
    std::vector<Expression> items;
    do {
      items.push_back(chain(either));
      join_lines_before([](const Token& next) {
        return next.is(",") || next.is(")") || next.is("]") || next.is("}");
      });
    } while (is_list && accept(","));
    if (peek().ends_statement()) {
      source_.refuse_at(opener.where, fmt::format("this '{}' is never closed", opener.text));
    }
    if (!accept(closer_of(opener))) refuse_stray(fmt::format("'{}'", closer_of(opener)));
    brackets_.pop_back();
    return items;
  }

  const Source& source_;
  std::vector<Token> tokens_;
  std::size_t at_ = 0;
  int depth_ = 0;
  std::vector<std::string> brackets_;
};

std::optional<int> small_whole_number(const Expression& expression) {
  const double value = expression.token.value;
  if (expression.kind != Kind::number || value != std::floor(value) || value > 1e6)
    return std::nullopt;
  return static_cast<int>(value);
}

} // namespace

Syntax parse_syntax(const Source& source) { return Parser(source).model(); }

Expression parse_expression(const Source& source) { return Parser(source).lone_expression(); }

std::optional<TimeIndex> time_index_of(const Expression& call) {
  if (call.kind != Kind::call || call.operands.size() != 1) return std::nullopt;
  const Expression& index = call.operands[0];
  if (index.kind == Kind::name) return TimeIndex{index.token.text, 0};
  if (const std::optional<int> step = small_whole_number(index)) return TimeIndex{"", *step};
  if (index.operands.empty()) return std::nullopt;
  const std::optional<int> steps = small_whole_number(index.operands.back());
  if (!steps) return std::nullopt;
  if (index.kind == Kind::negation) return TimeIndex{"", -*steps};
  if (index.joints.size() != 1 || index.operands[0].kind != Kind::name ||
      level_of(index.joints[0]) != sum) {
    return std::nullopt;
  }
  return TimeIndex{index.operands[0].token.text, index.joints[0].is("+") ? *steps : -*steps};
}

} // namespace bifscan
