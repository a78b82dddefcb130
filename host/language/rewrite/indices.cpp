#include "host/language/rewrite/indices.hpp"

#include "host/support/text.hpp"
#include "host/support/unicode.hpp"

#include <cmath>

namespace bifscan::language::rewrite {
namespace {

bool is_lone_name(const Expression& item) {
  return item.token.is_name() && item.token.origin != Origin::library && item.operands.empty();
}

std::optional<int> whole_number_of(const Expression& expression) {
  const std::span items = items_of(unbracketed(expression));
  const bool is_negative = items.size() == 2 && items[0].token.is("-");
  const Expression& number = unbracketed(items[is_negative ? 1 : 0]);
  const double value = number.token.value;
  if (items.size() > (is_negative ? 2 : 1) || !number.is(Kind::number) ||
      value != std::floor(value) || value > 1e6)
    return std::nullopt;
  return static_cast<int>(is_negative ? -value : value);
}

/// Whether an item is a name in braces, with any scripts: {x} or {x_1}.
bool is_braced_name(const Expression& item) {
  if (!item.is(Kind::bracket) || !item.token.is("{") || item.operands.size() != 1) return false;
  const Expression& first = items_of(item.operands[0])[0];
  return first.is(Kind::name) || is_braced_name(first);
}

void append_script(Expressions& items, Expression script) {
  const auto is_exponent = [&](std::size_t i) { return i > 0 && items[i - 1].is_caret(); };
  std::size_t base = items.size() - 1;
  // The script goes before a prime or a power. A name in the exponent may have its own subscript.
  const bool passes_power = base >= 2 && is_exponent(base) && !items[base].is(Kind::name) &&
                            !items[base - 2].is(Kind::number);
  if (!script.is(Kind::prime))
    base -= passes_power ? 2 : base > 0 && items[base].is(Kind::prime) ? 1 : 0;
  const auto place = items.begin() + static_cast<std::ptrdiff_t>(base);
  if (!is_braced_name(*place) || is_exponent(base)) {
    items.insert(script.is(Kind::bracket) ? items.end() : place + 1, std::move(script));
    return;
  }
  // LaTeX prints no braces, so {a x}_n^2 is a x_n^2. Only a function's argument keeps them.
  const bool is_argument = base > 0 && is_function_name(place[-1].token.text);
  if (is_argument && script.is(Kind::bracket)) return items.push_back(std::move(script));
  Expressions inside = take_items(std::move(place->operands[0]));
  inside[0].token.gap = place->token.gap;
  append_script(inside, std::move(script));
  if (is_argument) place->operands[0] = juxtaposed(std::move(inside));
  else
    items.insert(items.erase(place), std::move_iterator(inside.begin()),
                 std::move_iterator(inside.end()));
}

} // namespace

std::optional<TimeIndex> time_index_of(const Expression& expression) {
  const bool is_subscript = expression.is(Kind::subscript) && expression.operands.size() == 1;
  const Expression& index = unbracketed(is_subscript ? expression.operands[0] : expression);
  if (is_lone_name(index)) return TimeIndex{index.token.text};
  if (const std::optional<int> step = whole_number_of(index)) return TimeIndex{"", *step};
  if (index.level() != Level::sum || index.operands.size() != 2) return std::nullopt;
  const Expression& first = unbracketed(index.operands[0]);
  const Expression& second = unbracketed(index.operands[1]);
  const bool adds = index.operators[0].is("+");
  if (const std::optional<int> steps = whole_number_of(first);
      steps && adds && is_lone_name(second))
    return TimeIndex{second.token.text, *steps, false, true};
  const std::optional<int> steps = whole_number_of(second);
  if (!is_lone_name(first) || (adds && !steps)) return std::nullopt;
  return TimeIndex{first.token.text, steps.value_or(0) * (adds ? 1 : -1), !steps};
}

Expression expression_of(const TimeIndex& index, Position where) {
  if (index.letter.empty()) return number_at(where, index.offset);
  Expression letter{Kind::time, name_at(where, index.letter)};
  if (index.offset == 0) return letter;
  return chain_of(std::move(letter), index.offset > 0 ? "+" : "-",
                  number_at(where, std::abs(index.offset)));
}

std::string joined_name(const std::string& name, const Expression& subscript, std::size_t count) {
  std::string joined = name;
  for (const Expression& operand : std::span(subscript.operands).first(count)) {
    joined += '_';
    for (const Expression& item : items_of(unbracketed(operand))) {
      if (!unbracketed(item).is(Kind::name, Kind::number)) return "";
      joined += unbracketed(item).token.text;
    }
  }
  return joined;
}

std::pair<std::string, std::string> stem_and_suffix(const std::string& name) {
  const std::size_t cut = name.rfind('_');
  return {name.substr(0, cut), cut == name.npos ? "" : name.substr(cut + 1)};
}

std::string folded_spelling(const std::string& name) {
  std::u32string plain = code_points(name);
  for (char32_t& c : plain) c = c >= U'₀' && c <= U'₉' ? c - U'₀' + '0' : c;
  std::string rest = to_utf8(plain);
  const std::size_t end = std::min(rest.find_first_of("_0123456789"), rest.size());
  const std::string stem = greek_spelling(rest.substr(0, end));
  std::erase(rest.erase(0, end), '_');
  return stem + rest;
}

void attach_scripts(Expression& expression, const std::string& letter) {
  for (Expression& operand : expression.operands) attach_scripts(operand, letter);
  if (!expression.is(Kind::juxtaposition)) return;
  Expressions items;
  for (Expression& item : expression.operands) {
    const std::optional<TimeIndex> index =
        item.token.is("( [") ? time_index_of(item) : std::nullopt;
    const bool is_index = index && !letter.empty() && index->letter == letter &&
                          index->offset <= 0 && !index->has_delay;
    if (!items.empty() && (is_index || item.is(Kind::subscript, Kind::prime)))
      append_script(items, std::move(item));
    else items.push_back(std::move(item));
  }
  expression = juxtaposed(std::move(items));
}

Expressions unbraced_items(Expression expression) {
  Expressions items = take_items(std::move(expression));
  if (!is_braced_name(items[0])) return items;
  Expressions inside = unbraced_items(std::move(items[0].operands[0]));
  std::move(items.begin() + 1, items.end(), std::back_inserter(inside));
  return inside;
}

} // namespace bifscan::language::rewrite
