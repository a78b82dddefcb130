// Joins the items of a juxtaposition into products and powers.
#include "host/language/bind/resolver.hpp"

namespace bifscan::language::bind {
namespace {

bool is_euler(const Expression& base) {
  return base.is(Kind::name, Kind::constant) && base.token.is("e E") && base.operands.empty();
}

bool is_whole(const Expression& item) {
  return item.is(Kind::number) && item.token.is_whole_number();
}

} // namespace

const Expression& Resolver::Items::peek(std::size_t ahead) const {
  static const Expression end{Kind::juxtaposition, {}};
  return at + ahead < all.size() ? all[at + ahead] : end;
}

void Resolver::resolve_lines(Assignments& lines) {
  for (Assignment& line : lines) {
    names_.enter(line);
    line.value = resolve(std::move(line.value));
    if (line.order) line.order = resolve(std::move(*line.order));
  }
  names_.enter({});
}

Expression Resolver::resolve(Expression expression) {
  if (expression.is(Kind::number)) return expression;
  if (expression.is(Kind::bracket)) return only_operand(std::move(expression));
  if (expression.is(Kind::name, Kind::juxtaposition, Kind::subscript, Kind::time) ||
      expression.level() == Level::product)
    return product(std::move(expression));
  Expressions& parts = expression.operands;
  for (Expression& part : parts) part = resolve(std::move(part));
  const Token& place = expression.token;
  if (expression.is(Kind::fraction)) return chain_of(std::move(parts[0]), "/", std::move(parts[1]));
  if (expression.is(Kind::root) && parts[0].is(Kind::number) && parts[0].token.value == 3)
    return node_of(Kind::call, name_at(place, "cbrt"), std::move(parts[1]));
  if (expression.is(Kind::root))
    return raised(std::move(parts[1]), chain_of(number_at(place, 1), "/", std::move(parts[0])));
  if (!expression.is(Kind::modulo)) return expression;
  if (const Symbol* mod = names_.find(place.text); mod != nullptr && mod->kind != Kind::user_call)
    refuse_readings(place, "* on both sides of the name 'mod', or rename it");
  return {Kind::call, name_at(place, "mod"), std::move(parts)};
}

Expressions Resolver::operands_of(Expression list) {
  // Publishers put braces round a list of arguments: max({a, b}).
  if (list.operands.size() == 1 && list.operands[0].is(Kind::bracket) &&
      list.operands[0].token.is("{"))
    return operands_of(std::move(list.operands[0]));
  for (const Token& comma : list.operators) {
    if (comma.is(";")) refuse(comma, "expected ',' or a closing bracket, but found ';'");
  }
  for (Expression& operand : list.operands) operand = resolve(std::move(operand));
  return std::move(list.operands);
}

Expression Resolver::only_operand(Expression bracket) {
  if (bracket.operands.size() == 1) return resolve(std::move(bracket.operands[0]));
  const Expression* before = bracket.operands.data();
  while (before->is(Kind::chain, Kind::juxtaposition)) before = &before->operands.back();
  const Token& after = bracket.operands[1].token;
  if (before->is(Kind::number) && after.is_number())
    refuse(bracket.operators[0], "this looks like a decimal comma; write {}.{}", *before, after);
  refuse(bracket, "expected one value, but found the list {}", bracket);
}

Expression Resolver::product(Expression parsed) {
  Expression result{Kind::chain, parsed.token};
  const std::span operands = parsed.is(Kind::chain) ? parsed.operands : std::span(&parsed, 1);
  for (std::size_t i = 0; i < operands.size(); ++i) {
    const Token* sign = i + 1 < operands.size() ? &parsed.operators[i] : nullptr;
    Items items{with_names_bound({take_items(std::move(operands[i]))}), sign,
                operands.data() + i + 1};
    result.operands.push_back(factor(items));
    while (!items.is_done()) add_unwritten_factor(items, result);
    if (sign != nullptr) result.operators.push_back(*sign);
  }
  return result.operators.empty() ? std::move(result.operands[0]) : std::move(result);
}

// Checks that `item` can be a factor that has no multiplication sign before it.
void Resolver::check_unwritten_factor(const Expression& before, const Expression& item) const {
  const Token& first = item.token;
  if (item.is(Kind::prime))
    refuse(item, "only a state variable has a next value{}",
           first.is("^+") ? "; write max(a, 0) for a positive part" : "");
  if (item.is(Kind::number) && before.is(Kind::number))
    refuse(item, "an operator is missing between {0} and {1}; write {0}{1} or {0}*{1}", before,
           item);
  if (item.is(Kind::number) && first.touches()) // A PDF's superscript is copied as a plain number.
    refuse_readings(item, "{0}^{1} for a power, or {0}*{1} for a product", operand_text(before),
                    item);
  if (item.is(Kind::number) || !is_model())
    refuse(item, "an operator is missing before '{1}'; did you mean '{0}*{1}'?{2}",
           operand_text(before), item,
           first.is_number() ? " For a power, write ^" + first.text : "");
  if (item.is(Kind::name) && before.is(Kind::number) && first.touches() &&
      first.is("d D f F L d0 D0 f0 _dp"))
    refuse(item, "unknown name '{}'; declare it, or leave out the type of a number, as in 1e-3",
           first);
  if (item.may_be_label)
    refuse_readings(item, "*{} for a factor, or # before it for {}", item,
                    unbracketed(item).is_condition() ? "a remark" : "an equation's number");
  // Nobody puts a single n in brackets to multiply by it, so that is an index in the wrong place.
  const std::optional<TimeIndex> index =
      first.is("( [") && first.touches() ? names_.index_in(item) : std::nullopt;
  if (!index || !names_.names_time(index->letter)) return;
  if (index->offset == 0 && !index->has_delay)
    refuse_readings(item,
                    "the index right after its variable, as in x({0})^2, or *{0} for a factor",
                    index->letter);
  warn(item, "{0} is read as a factor; write *{0} for that, or an index as in x{0}^2", item);
}

void Resolver::add_unwritten_factor(Items& items, Expression& product) {
  const Expression& before = product.operands.back();
  check_unwritten_factor(before, items.peek());
  const Token first = items.peek().token;
  Expression next = factor(items);
  if (first.is("\\frac") && is_whole(before) && next.is(Kind::chain) &&
      is_whole(next.operands[0]) && is_whole(next.operands[1]))
    refuse_readings(first, "({0} + {1}) or {0}*({1})", before, next);
  if (!product.operators.empty() && product.operators.back().is("/"))
    refuse_readings(first, "{0}/({1}*{2}) or ({0}/{1})*{2}",
                    operand_text(product.operands.end()[-2]), operand_text(before),
                    operand_text(next));
  product.operators.push_back(symbol_at(first, "*"));
  product.operands.push_back(std::move(next));
}

Expression Resolver::factor(Items& items, const Token* outer_caret) {
  const Token first = items.peek().token;
  check_nesting(first, ++depth_);
  const bool is_signed = items.is_at(Kind::sign);
  const bool is_in_braces = first.is("{") && first.origin == Origin::plain &&
                            (items.peek().operands[0].is(Kind::name, Kind::juxtaposition) ||
                             (first.is_in_latex && items.peek().operands[0].is(Kind::chain)));
  if (is_signed) items.take();
  Expression result = is_signed ? factor(items, outer_caret) : primary(items);
  if (is_in_braces && result.is(Kind::chain) && items.peek().is_caret())
    warn(first, "the braces are read as brackets; write ({0}) for that, or leave them out", result);
  if (items.peek().is_caret()) result = power(items, std::move(result), outer_caret);
  --depth_;
  if (!is_signed) return result;
  if (first.is("-")) return node_of(Kind::negation, first, std::move(result));
  if (!result.is_condition())
    refuse_readings(first, "({} == 0) for a logical not, or a space for LaTeX's ~", result);
  result =
      node_of(Kind::choice, first, std::move(result), number_at(first, 1), number_at(first, 0));
  return chain_of(std::move(result), "==", number_at(first, 0));
}

Expression Resolver::raised(Expression base, Expression exponent) {
  const Token place = base.token;
  if (is_euler(base)) return node_of(Kind::call, name_at(place, "exp"), std::move(exponent));
  return node_of(Kind::power, place, std::move(base), std::move(exponent));
}

Expression Resolver::power(Items& items, Expression base, const Token* outer_caret) {
  const Token caret = items.take().token;
  // MATLAB reads a^b^c as (a^b)^c, but printed mathematics reads it as a^(b^c).
  if (outer_caret != nullptr &&
      (caret.origin == Origin::matlab || outer_caret->origin == Origin::matlab))
    refuse_readings(caret, "(a^b)^c or a^(b^c)");
  const Token first = items.peek().token;
  Expression exponent = factor(items, &caret);
  const Expression& next = items.peek();
  // Everyone reads x^2y as x^2*y, but e^-rx and 2^nx are ambiguous.
  const bool is_clear = first.opens() || first.origin == Origin::latex ||
                        (!next.token.touches() && !first.is("-")) ||
                        (first.is_number() && !base.is(Kind::number) && !is_euler(base));
  if (!is_clear && items.is_at_factor()) {
    const std::string both =
        fmt::format("{0}^({1}*{2}) or {0}^({1})*{2}", operand_text(base), exponent, next);
    // Stored models may have e^αy with alpha declared, so a respelled exponent only gets a warning.
    if (!first.is_name() || first.spelling() == first.text) refuse_readings(next, "{}", both);
    warn(next, "the exponent is read as ending here; write {}", both);
  }
  return raised(std::move(base), std::move(exponent));
}

Expression Resolver::primary(Items& items) {
  Expression item = items.take();
  const Token name = item.token;
  if (item.is(Kind::function)) return call(items, std::move(item));
  if (item.kind >= Kind::constant) return value(items, std::move(item));
  if (item.is(Kind::subscript)) { // A condition as a subscript is an indicator, as in 1_{x > 0}.
    item = only_operand(std::move(item));
    if (!item.is_condition()) refuse(name, "only a name can have a subscript");
    return item;
  }
  if (!item.is(Kind::user_call, Kind::name)) return resolve(std::move(item));
  if (item.is(Kind::user_call) && items.is_at(Kind::subscript))
    refuse(items.peek(), "the function {} takes no subscript", name);
  if (items.is_at(Kind::prime))
    refuse(name, "'{}' is not a state variable, so it has no next value", name);
  if (!items.is_at(Kind::bracket, Kind::subscript)) return item;
  if (item.is(Kind::name) && name.is("Piecewise")) return piecewise(name, items.take());
  // An unknown name keeps its bracket too, so that its error can tell a function from a value.
  item.operands = operands_of(items.take());
  return item;
}

} // namespace bifscan::language::bind
