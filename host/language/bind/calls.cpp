// Reads the arguments of built-in functions, with or without brackets: sin(x), sin 2πx, sin^2 x and
// log_b x.
#include "host/language/bind/resolver.hpp"

namespace bifscan::language::bind {
namespace {

/// The logarithm to `base`, built from `natural`, which is a call of log.
Expression logarithm_to(Expression base, Expression natural) {
  const bool has_function = base.is(Kind::number) && base.token.is("2 10");
  if (has_function) natural.token.text += base.token.text;
  if (has_function || (base.is(Kind::name) && base.token.is("e"))) return natural;
  Expression divisor = node_of(Kind::call, name_at(natural, "log"), std::move(base));
  return chain_of(std::move(natural), "/", std::move(divisor));
}

} // namespace

Expression Resolver::call(Items& items, Expression function) {
  const Token name = function.token;
  function.kind = Kind::call;
  // Maple writes the logarithm to base 10 as log[10](x).
  const bool may_be_base = name.is("log ln sqrt") && items.peek().token.is("[") &&
                           unbracketed(items.peek()).operands.empty() &&
                           items.peek(1).is(Kind::bracket) && items.peek(1).token.touches();
  const bool is_maple = may_be_base && name.is("log") && unbracketed(items.peek()).is(Kind::number);
  if (may_be_base && !is_maple)
    warn(name, "this is read as {0}({1})*{2}; write that, log{2}/log({1}), or {2}^(1/{1})", name,
         unbracketed(items.peek()), items.peek(1));
  if (items.is_at(Kind::subscript) && !name.is("log"))
    refuse(items.peek(), "the function {} takes no subscript", name);
  std::optional<Expression> base;
  if (items.is_at(Kind::subscript) || is_maple) base = only_operand(items.take());
  // A user may forget to declare gamma. Without brackets, that name must not become the function.
  const bool may_be_name =
      name.is("gamma Gamma Γ") || !is_model() || items.is_done() || items.is_at(Kind::prime);
  if (may_be_name && !items.is_at(Kind::bracket)) return {Kind::name, name};

  std::optional<Expression> exponent;
  if (items.peek().is_caret()) {
    items.take();
    exponent = items.is_at(Kind::sign) ? factor(items) : primary(items);
    if (name.is("exp") && !items.is_at(Kind::bracket) && exponent->is(Kind::negation, Kind::chain))
      refuse(name, "write exp({}) without the ^", *exponent);
    if (exponent->is(Kind::negation))
      refuse_readings(name, "the inverse function by its name, such as acos, or 1/{}(…)", name);
    if (!items.is_at_factor() && !items.is_at(Kind::number))
      refuse(name, "{} has no argument here", name);
  }
  const Expression& first = items.peek();
  // LaTeX does not print braces, so they do not show where an argument ends.
  const bool is_unmarked = !first.is(Kind::bracket) ||
                           (first.token.is("{") && first.token.origin == Origin::plain &&
                            first.operands.size() == 1 && !first.operands[0].is(Kind::bracket));
  if (first.is(Kind::bracket)) function.operands = operands_of(items.take());
  else function.operands.push_back(unbracketed_argument(items, name));
  if (is_unmarked && !name.is("sqrt")) warn_of_longer_argument(items, function);
  function = in_own_spelling(std::move(function));
  if (base) function = logarithm_to(std::move(*base), std::move(function));
  return exponent ? raised(std::move(function), std::move(*exponent)) : std::move(function);
}

// An argument without brackets is one factor. If it begins with a coefficient, as in sin 2πx, it
// may have more.
Expression Resolver::unbracketed_argument(Items& items, const Token& function) {
  const bool has_coefficient = items.is_at(Kind::number, Kind::constant) && !function.is("sqrt");
  Expression product{Kind::chain, items.peek().token};
  product.operands.push_back(factor(items));
  while (has_coefficient && items.is_at_factor() && !items.is_at(Kind::function, Kind::bracket)) {
    const Token& next = items.peek().token;
    const Token& last = product.operands.back().token;
    // ln 2 is a common constant, so "ln 2 x" is not taken as ln(2x).
    if (function.text.starts_with('l')
            ? !next.touches()
            : next.gap == Gap::thin && !last.is_number() && !last.is("π"))
      break;
    product.operators.push_back(symbol_at(next, "*"));
    product.operands.push_back(factor(items));
  }
  Expression argument =
      product.operators.empty() ? std::move(product.operands[0]) : std::move(product);
  if (items.is_done() && items.next_operator != nullptr && items.next_operator->is("/"))
    refuse_readings(*items.next_operator, "{0}({1}/{2}) or {0}({1})/{2}", function, argument,
                    *items.next_operand);
  if (items.is_at_factor() && !items.is_at(Kind::function))
    refuse_readings(items.peek(), "{0}({1}*{2}) or {0}({1})*{2}", function, argument, items.peek());
  return argument;
}

// Warns where a reader of the printed formula may take the argument to go on: \cos{2\pi} x, and
// \sin 2\pi \cdot x. A dot after a variable, as in \sin x \cdot y, plainly ends the argument.
void Resolver::warn_of_longer_argument(const Items& items, const Expression& call) const {
  const Expression& argument = call.operands[0];
  bool varies = false;
  for_each_part(argument, [&](const Expression& part) {
    varies |= part.is(Kind::variable, Kind::time, Kind::argument);
  });
  std::string rest;
  if (items.peek().is_caret()) {
    rest = "^" + text_of(items.peek(1));
  } else if (items.is_at_factor() && !items.is_at(Kind::function)) {
    rest = "*" + text_of(items.peek());
  } else if (items.is_done() && items.next_operator != nullptr &&
             (!varies || items.next_operator->is("/"))) {
    if (!is_function_name(items.next_operand->token.text))
      rest = items.next_operator->text + text_of(*items.next_operand);
  }
  const std::string inside = argument.level() == Level::product && !rest.starts_with('^')
                                 ? text_of(argument)
                                 : operand_text(argument);
  if (!rest.empty())
    warn(call, "this is read as {0}({1}){3}; write that, or a longer argument: {0}({2}{3})",
         call.token, argument, inside, rest);
}

Expression Resolver::piecewise(const Token& name, Expression bracket) {
  const auto is_list = [](const Expression& list) {
    return list.is(Kind::bracket) && list.token.is("{");
  };
  Expressions& parts = bracket.operands;
  Expression choice{Kind::choice, name};
  for (Expression& pair : is_list(parts[0]) ? parts[0].operands : parts) {
    if (parts.size() > 2 || !is_list(parts[0]) || !is_list(pair) || pair.operands.size() != 2)
      refuse(name, "this is written Piecewise[{{{{value, condition}}, …}}, otherwise]");
    for (const int i : {1, 0}) choice.operands.push_back(resolve(std::move(pair.operands[i])));
  }
  const auto last_condition = choice.operands.end() - 2;
  if (last_condition->is(Kind::name) && last_condition->token.is("True"))
    choice.operands.erase(last_condition);
  else
    choice.operands.push_back(parts.size() == 2 ? resolve(std::move(parts[1]))
                                                : number_at(name, 0));
  return choice;
}

// Gives a call bifscan's name for the function, and bifscan's order of arguments.
Expression Resolver::in_own_spelling(Expression call) const {
  const Token typed = call.token;
  Expressions& arguments = call.operands;
  // Γ is kept, because it is how a model that declares gamma writes the function.
  if (typed.is(forcing_functions) || typed.is("ln Γ")) return call;
  Token& own = call.token;
  own.typed = typed.spelling();
  own.text = own_function_name(typed.text);
  std::size_t count = own.is("if") ? 3 : own.is("and or") ? 2 : arguments.size();
  if (typed.is("Boole FractionalPart Ramp UnitStep square")) count = 1;
  if (arguments.size() != count)
    refuse(typed, "{} takes {} argument{}, but has {}", typed, count, count == 1 ? "" : "s",
           arguments.size());
  // Boole[c] is if(c, 1, 0), Ramp[x] is max(x, 0), and so on.
  if (typed.is("Boole FractionalPart UnitStep")) arguments.push_back(number_at(typed, 1));
  if (typed.is("Boole Ramp")) arguments.push_back(number_at(typed, 0));
  if (typed.is("square")) arguments.push_back(number_at(typed, 2));
  if (own.is("if square")) call.kind = own.is("if") ? Kind::choice : Kind::power;
  if (own.is("and or")) return chain_of(std::move(arguments[0]), own.text, std::move(arguments[1]));
  if (!typed.is("ArcTan Log") || count != 2) return call;
  std::swap(arguments[0], arguments[1]);
  if (typed.is("Log"))
    return logarithm_to(std::move(arguments[1]), node_of(Kind::call, own, std::move(arguments[0])));
  own.text = "atan2";
  return call;
}

} // namespace bifscan::language::bind
