// Prints a model back in plain notation, so that its author can see how it was understood.
#include "host/language/check/checks.hpp"
#include "host/support/text.hpp"

#include <array>

namespace bifscan::language::check {
namespace {

std::string line_text(const Assignment& line) {
  Expression left{Kind::name, line.name};
  for (const Token& argument : line.arguments) left.operands.push_back({Kind::name, argument});
  if (line.index) left.operands.push_back(expression_of(*line.index, line.name));
  else if (line.role == Role::equation && !line.order) left.operands.push_back({Kind::prime, {}});
  const std::string order = line.order ? text_of(*line.order, SIZE_MAX) : "";
  const std::string memory = !line.order                    ? ""
                             : line.order->operands.empty() ? "D^" + order + " "
                                                            : "D^(" + order + ") ";
  return memory + text_of(left, SIZE_MAX) +
         (line.role == Role::time ? "" : " = " + text_of(line.value, SIZE_MAX));
}

/// The tokens of a text without its layout. A token from a pasted notation gives an empty string.
std::multiset<std::string> content_of(const Tokens& tokens) {
  std::multiset<std::string> content;
  for (const Token& token : tokens) {
    const bool is_typographic =
        token.kind == TokenKind::symbol && !token.typed.empty() && token.typed != "**";
    if (token.is_in_latex || token.origin != Origin::plain || is_typographic) content.emplace();
    else if (!token.ends_statement() && !token.is("( ) [ ] { } , + param init wrap noise"))
      content.insert(token.text);
  }
  return content;
}

} // namespace

void Checks::print_as_understood(const LexedText& lexed) const {
  constexpr std::array keyword_of_role{"param ", "init ", "wrap ", "time ", "noise ",
                                       "",       "",      "",      "point "};
  Words all;
  Words equations;
  if (model.text.starts_with('#')) all.push_back(model.text.substr(0, model.text.find('\n')));
  for (std::size_t role = 0; role < keyword_of_role.size(); ++role) {
    const std::string keyword = keyword_of_role.at(role);
    std::optional<Position> list; // The name of the point in the list that was printed last.
    for (const Assignment& line : lines) {
      if (line.role != static_cast<Role>(role)) continue;
      if (!keyword.empty() && list == line.point.where) all.back() += ", " + line_text(line);
      else
        all.push_back(keyword + (line.role == Role::coordinate ? line.point.text + ": " : "") +
                      line_text(line));
      if (keyword.empty()) equations.push_back(all.back());
      list = line.point.where;
    }
  }
  const Source printed{model.name, join(all, "\n") + "\n"};
  if (lexed.remarks.empty() &&
      content_of(tokenise(Reporter(printed)).tokens) == content_of(lexed.tokens))
    return;
  model.understood_text = printed.text;
  model.understood_equations = std::move(equations);
}

} // namespace bifscan::language::check
