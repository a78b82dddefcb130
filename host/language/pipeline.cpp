#include "host/language/pipeline.hpp"

#include "host/language/bind/lowering.hpp"
#include "host/language/bind/resolver.hpp"
#include "host/language/check/checks.hpp"
#include "host/language/parse/parser.hpp"
#include "host/support/fail.hpp"

#include <cmath>

namespace bifscan::language {

Definition read_definition(const text::Source& source) {
  const text::Reporter reporter(source);
  const lex::LexedText lexed = lex::tokenise(reporter);
  parse::Syntax syntax = parse::Parser(lexed.tokens, reporter).model();
  rewrite::Assignments lines = rewrite::assignments_of(std::move(syntax.statements), reporter);
  bind::SymbolTable names(lines, reporter);

  Definition model;
  model.name = source.name;
  model.text = source.text;
  const check::Checks checks{reporter, lines, names, model};
  checks.check_remarks(lexed.remarks);
  checks.check_trailing_mods();
  bind::Resolver(names, reporter).resolve_lines(lines);
  bind::Lowering(lines, names, reporter, model).lower_lines();
  checks.check_labels(syntax.labels);
  checks.check_unused_names();
  checks.check_letters();
  checks.print_as_understood(lexed);
  model.warnings = reporter.warnings();
  return model;
}

double parse_number(std::string_view text) {
  const text::Source source{"", std::string(text)};
  const text::Reporter reporter(source);
  rewrite::Assignments no_lines;
  bind::SymbolTable names(no_lines, reporter);
  Definition scratch;
  model::Node value;
  try {
    parse::Expression formula =
        parse::Parser(lex::tokenise(reporter).tokens, reporter).option_value();
    formula = bind::Resolver(names, reporter).resolve(std::move(formula));
    value = scratch.graph[bind::Lowering(no_lines, names, reporter, scratch).lower(formula)];
  } catch (const InputError& error) {
    refuse("'{}' is not a number: {}", text, error.what());
  }
  if (value.varies || !std::isfinite(value.value)) refuse("'{}' is not a finite number", text);
  return value.value;
}

} // namespace bifscan::language
