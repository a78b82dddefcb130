// Gives each name of a juxtaposition its kind. A name takes in the subscript that is part of it,
// and a run of letters such as bxy becomes several names.
#include "host/language/bind/resolver.hpp"
#include "host/support/text.hpp"
#include "host/support/unicode.hpp"

namespace bifscan::language::bind {

Expressions Resolver::with_names_bound(Items items) {
  Expressions bound;
  while (!items.is_done()) {
    Expression item = items.take();
    if (item.is(Kind::name) && items.is_at(Kind::subscript)) {
      join_subscript(item.token, items.all[items.at]);
      if (items.peek().operands.empty()) items.take();
    }
    if (item.is(Kind::name)) add_words(bound, std::move(item), items.peek());
    else bound.push_back(std::move(item));
  }
  return bound;
}

// Joins a name to its whole subscript, as in a_{1}, or to all but the time index, as in x_{1,n}.
void Resolver::join_subscript(Token& name, Expression& subscript) const {
  Expressions& parts = subscript.operands;
  const bool ends_in_time =
      names_.is_time(time_index_of(parts.back()).value_or(TimeIndex()).letter);
  if (ends_in_time && parts.size() == 1 && names_.has(name.text)) return;
  for (std::size_t count = parts.size(); count > 0 && count + 1 >= parts.size(); --count) {
    Token joined = name;
    joined.text = joined_name(name.text, subscript, count);
    if (joined.text.empty()) continue;
    // A run of letters is joined too, as in bK_{1}, and so is a name that is simply unknown.
    const bool is_run = !names_.is_known(name.text) && !(ends_in_time && count == parts.size()) &&
                        (!names_.splittings_of(joined.text).empty() ||
                         names_.splittings_of(name.text, subscript.token).empty());
    if (!is_run && !names_.has(joined.text) && !names_.has(styled_name(joined))) continue;
    name = std::move(joined);
    parts.erase(parts.begin(), parts.begin() + static_cast<std::ptrdiff_t>(count));
    return;
  }
}

void Resolver::add_words(Expressions& bound, Expression word, const Expression& next) {
  const Token& run = word.token;
  const bool is_one_name = run.origin == Origin::library || names_.is_known(run.text);
  const std::vector<Words> ways =
      is_one_name ? std::vector<Words>() : names_.splittings_of(run.text, next.token);
  if (ways.size() > 1)
    refuse(run, "'{}' has two readings; write {} or {}", run, join(ways[0], "*"),
           join(ways[1], "*"));
  if (ways.empty() || ways[0].size() == 1) return add_name(bound, std::move(word), next);
  // In LaTeX, letters side by side are a product by convention, unless a font makes them a word.
  const bool is_conventional = run.is_in_latex && !run.typed.starts_with('\\');
  if (!is_conventional && split_runs_.insert(run.text).second)
    warn(run, "'{}' is not declared, and is read as {}", run, join(ways[0], "*"));
  // Each piece keeps its own letters as they were typed, since those tell its style.
  std::u32string typed = code_points(run.typed);
  if (typed.size() != code_points(run.text).size()) typed.clear();
  Expression piece = word;
  for (const std::string& text : ways[0]) {
    const std::size_t length = code_points(text).size();
    piece.token.text = text;
    piece.token.typed = to_utf8(typed.substr(0, length));
    add_name(bound, piece, &text == &ways[0].back() ? next : word);
    typed.erase(0, length);
    piece.token.gap = Gap::none;
    piece.token.where.column += static_cast<int>(length);
  }
}

// Where a declared name is also a function, as gamma is, a bracket after it makes it the function.
bool Resolver::means_function(const Token& name, const Expression& next) const {
  const Symbol* symbol =
      next.is(Kind::bracket) && is_function_name(name.text) ? names_.find(name.text) : nullptr;
  if (symbol == nullptr || symbol->kind == Kind::user_call) return false;
  if (names_.index_in(next) && (symbol->kind == Kind::variable || symbol->name.text != name.text))
    return false;
  const bool is_function = name.origin == Origin::plain;
  const std::string other = name.is("gamma") ? "Γ" : name.is("Γ") ? "gamma" : name.text;
  if (next.operands.size() == 1)
    warn(name,
         "{0}{1} is read as the {2}, but '{3}' is both a function and a name in this model; write "
         "{3}*{1} for the product, or {4} for the function",
         name.spelling(), next, is_function ? "function" : "product", symbol->name,
         !names_.has(other) ? other + text_of(next) : "rename '" + symbol->name.text + "'");
  return is_function;
}

void Resolver::add_name(Expressions& bound, Expression name, const Expression& next) {
  Token& token = name.token;
  // Typed, pi and π are two names. Only LaTeX's \pi is another spelling of a declared one.
  const Symbol* alike =
      token.is("pi π") && token.origin != Origin::latex ? names_.find(token.text) : nullptr;
  const bool may_be_declared =
      token.origin != Origin::library && (alike == nullptr || alike->name.text == token.text);
  if (may_be_declared && names_.has_time_suffix(token.text)) { // x_n is x_{n}.
    const auto [stem, letter] = stem_and_suffix(token.text);
    const Expression subscript =
        node_of(Kind::subscript, symbol_at(token, "_{"), expression_of({letter}, token));
    token.text = stem;
    add_name(bound, std::move(name), subscript);
    return bound.push_back(subscript);
  }
  if (const Symbol* symbol =
          may_be_declared && !means_function(token, next) ? names_.use(token) : nullptr) {
    token.typed = token.spelling();
    token.text = symbol->name.text;
    name.kind = symbol->kind;
    name.index = symbol->index;
  } else if (token.is("π") && style_of(token) == "var") {
    token.text = styled_name(token);
  } else if (token.is("pi π Pi") || (token.origin == Origin::library && token.is("e tau"))) {
    if (token.is("pi Pi")) token.text = names_.symbols().contains("pi") ? "π" : "pi";
    name.kind = Kind::constant;
  } else if (is_function_name(token.text) ||
             (token.is(forcing_functions) && next.is(Kind::bracket))) {
    name.kind = Kind::function;
  } else if (may_be_declared && names_.names_time(token.text)) {
    name.kind = Kind::time;
  }
  bound.push_back(std::move(name));
}

} // namespace bifscan::language::bind
