// Reads the left side of each statement as a name, with its time index or its arguments.
#include "host/language/rewrite/rewrite.hpp"
#include "host/support/text.hpp"

#include <algorithm>
#include <map>

namespace bifscan::language::rewrite {
namespace {

struct TargetReader : Reporter {
  Names variables = {}; // by their folded spellings
  Names stepped = {};   // The names that have x' or x(n+1) on a left side.
  Names patterns = {};  // The names on right sides that end in an underscore.

  Assignment read(const Statement& statement) const {
    static const std::map<std::string, Role> roles{
        {"param", Role::parameter}, {"init", Role::start}, {"wrap", Role::wrap},
        {"noise", Role::noise},     {"time", Role::time},  {"point", Role::coordinate},
        {"", Role::definition}};
    Expressions items = unbraced_items(unbracketed(statement.left));
    if (!items[0].is(Kind::name)) refuse_form(statement.left);
    Assignment line{roles.at(statement.keyword), items[0].token, statement.right, statement.point,
                    statement.shares_line,       statement.order};
    const std::span rest = join_subscripts(line, std::span(items).subspan(1));
    if (rest.empty()) {
      const bool is_arrow = line.role == Role::definition && !statement.sign.is("=");
      if (is_arrow && variables.contains(folded_spelling(line.name.text)))
        line.role = Role::equation;
    } else if (line.role == Role::definition) {
      read_equation_or_function(line, rest, statement.left);
    } else if (line.role == Role::start) {
      line.index = time_index_of(rest[0]);
      if (rest.size() > 1 || rest[0].operands.empty() || !line.index || line.index->offset > 0 ||
          line.index->has_delay)
        refuse(line.name, "a start is written x = ..., and an earlier value x(-1) = ...");
    } else {
      refuse(line.name, "expected a plain name here");
    }
    if (line.order && !rest.empty() && (!line.index || line.index->offset != 0))
      refuse(line.name, "a difference with memory is written D^nu x = ..., or D^nu x(n) = ...");
    return line;
  }

  /// Joins the name to the subscripts that are part of it, and returns the items after those.
  std::span<Expression> join_subscripts(Assignment& line, std::span<Expression> rest) const {
    for (; !rest.empty() && rest[0].is(Kind::subscript); rest = rest.subspan(1)) {
      Expressions& parts = rest[0].operands;
      // "init x_{0}" gives the start of x, and so does "init x_{n}" if x itself has the equation.
      const bool is_start =
          line.role == Role::start && rest.size() == 1 && rest[0].token.origin == Origin::plain &&
          (parts[0].is(Kind::name) ? stepped.contains(line.name.text) : parts[0].token.is("0"));
      const bool ends_in_index = is_start || joined_name("", rest[0], parts.size()).empty();
      const std::string joined =
          joined_name(line.name.text, rest[0], parts.size() - (ends_in_index ? 1 : 0));
      if (joined.empty()) break;
      line.name.text = joined;
      line.is_subscripted = true;
      parts.erase(parts.begin(), parts.end() - 1);
      if (ends_in_index) break;
    }
    return rest;
  }

  void read_equation_or_function(Assignment& line, std::span<Expression> rest,
                                 const Expression& left) const {
    const Token& name = line.name;
    const bool is_variable = variables.contains(folded_spelling(name.text));
    Expression& last = rest.back();
    line.role = Role::equation;
    line.is_raised = rest[0].token.is("^ ^+");
    if (rest.size() == 1 && last.is(Kind::prime)) return;
    if (rest[0].is(Kind::name) && !is_variable && name.text.size() > 1 &&
        name.origin == Origin::plain)
      refuse(name, "unknown keyword '{}'{}", name,
             suggestion_or_list(name.text.substr(0, 5), split(keywords, ' '), "keywords"));
    if (rest.size() != (line.is_raised ? 2 : 1) || !last.is(Kind::bracket, Kind::subscript))
      refuse_form(left);

    const bool is_function = !is_variable && !line.is_raised && last.is(Kind::bracket) &&
                             std::ranges::count(last.operands, Kind::name, &Expression::kind) ==
                                 std::ssize(last.operands);
    // Mathematica writes an argument or an index on the left as a pattern: f[u_] or x[n_].
    for_each_part(last, [&](Expression& part) {
      std::string& text = part.token.text;
      const bool is_pattern = last.token.is("[") && text.size() > 1 && text.ends_with('_');
      if (is_pattern && (is_function || !patterns.contains(text))) text.pop_back();
      if (is_function && &part != &last) line.arguments.push_back(part.token);
    });
    if (is_function) line.role = Role::function;
    else line.index = time_index_of(last).value_or(TimeIndex());
    if (line.index && (line.index->letter.empty() || line.index->has_delay ||
                       (line.is_raised && line.index->offset == 0)))
      refuse(name, "an equation begins {0}' = or {0}(n+1) =", name);
  }

  [[noreturn]] void refuse_form(const Expression& left) const {
    if (left.is(Kind::fraction, Kind::chain) && unbracketed(left.operands.back()).token.is("dt d"))
      refuse(left, "this is a differential equation, not a map");
    refuse(left, "'{}' is not a name or a next value; solve the equation for the next value", left);
  }
};

/// Refuses "x <- …" followed by a use of x. R would take the new value there, and a map the old.
void refuse_use_after_arrow(const Statements& statements, const Names& variables,
                            const Reporter& reporter) {
  Names updated;
  for (const Statement& statement : statements) {
    if (!statement.keyword.empty()) continue;
    for_each_part(statement.right, [&](const Expression& part) {
      if (part.is(Kind::name) && updated.contains(part.token.text))
        reporter.refuse_readings(part,
                                 "each equation as {0}' = …, and here {0}' for the new value as in "
                                 "R, or {0} for the old",
                                 part);
    });
    const Expression& left = statement.left;
    if (statement.sign.is("<-") && left.is(Kind::name) &&
        variables.contains(folded_spelling(left.token.text)))
      updated.insert(left.token.text);
  }
}

} // namespace

Assignments assignments_of(Statements statements, const Reporter& reporter) {
  TargetReader reader{reporter};
  std::string letter;
  for (Statement& statement : statements) {
    attach_scripts(statement.left, "");
    const Expressions items = unbraced_items(statement.left);
    const TimeIndex index = time_index_of(items.back()).value_or(TimeIndex());
    if (items.size() > 1 && index.offset == 1) letter = index.letter;
    if (items.size() == 2 && (index.offset == 1 || items[1].is(Kind::prime)))
      reader.stepped.insert(items[0].token.text);
  }
  for (Statement& statement : statements) {
    attach_scripts(statement.right, letter);
    if (statement.further) attach_scripts(*statement.further, letter);
    for_each_part(statement.right, [&](const Expression& part) {
      if (part.token.text.ends_with('_')) reader.patterns.insert(part.token.text);
    });
  }
  split_tuples(statements, reporter);
  for (const Statement& statement : statements) {
    if (statement.keyword == "init")
      reader.variables.insert(folded_spelling(reader.read(statement).name.text));
  }
  refuse_use_after_arrow(statements, reader.variables, reporter);
  read_caputo_differences(statements, reporter);
  solve_differences(statements, reader.variables, reporter);
  Assignments lines;
  for (const Statement& statement : statements) lines.push_back(reader.read(statement));
  adopt_next_values(lines, reporter);
  return lines;
}

} // namespace bifscan::language::rewrite
