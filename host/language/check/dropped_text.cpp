// Nothing is dropped in silence, unless it is plainly a comment or a label.
#include "host/language/check/checks.hpp"
#include "host/support/text.hpp"

#include <algorithm>

namespace bifscan::language::check {
namespace {

enum class Wording : std::uint8_t { formula, formula_with_unknown_names, prose };

/// Text is prose if an unknown word of letters has another word beside it, with only space between.
Wording wording_of(const std::string& remark, const SymbolTable& names) {
  const Source source{"", remark};
  Wording wording = Wording::formula;
  bool follows_word = false;
  for (Characters in(source); !in.rest().empty();) {
    if (in.looks_at(U": ") || in.looks_at(U" = ")) return Wording::prose;
    // A formula may have a comment of its own, in the manner of C.
    if (in.looks_at(U" //") || in.looks_at(U" /*")) return Wording::formula_with_unknown_names;
    if (is_digit(in.peek())) in.skip_any_of(U"0123456789.eE");
    const std::string word = in.take_while(is_alphanumeric);
    const bool is_known = is_listed(word, "np numpy jnp math e else and or pi π Pi") ||
                          is_function_name(word) || names.has(word) ||
                          names.has_time_suffix(word) || names.names_time(word);
    if (word.empty()) {
      follows_word &= in.take() == " ";
      continue;
    }
    if (in.looks_at(U". ")) in.take(); // The point of an abbreviation, as in Eq. 3.
    const bool precedes_word =
        in.peek() == ' ' && !in.looks_at(U" if ") && !in.looks_at(U" else ") &&
        (is_alphanumeric(in.peek_past_spaces()) || in.peek_past_spaces() == '(');
    const bool is_plain = word.size() > 1 && word.find_first_of("_0123456789") == word.npos;
    if (!is_known && is_plain && (follows_word || precedes_word)) return Wording::prose;
    if (!is_known) wording = Wording::formula_with_unknown_names;
    follows_word = !is_listed(word, "if else");
  }
  return wording;
}

/// The operand at the start of `text`. Python's % binds as tightly as *, so it takes no more.
std::string modulus_in(const std::string& text) {
  std::size_t end = 0;
  for (int depth = 0; end < text.size() && (depth > 0 || !is_among(text[end], U" +-*/,")); ++end)
    depth += is_among(text[end], U"([") ? 1 : is_among(text[end], U")]") ? -1 : 0;
  return end == 0 ? "b" : text.substr(0, end);
}

} // namespace

void Checks::check_remarks(const std::vector<Remark>& remarks) const {
  std::map<int, bool> ends_in_default; // Whether a line of the text ends in a `param` or an `init`.
  for (const Assignment& line : lines)
    ends_in_default[line.name.where.line] = line.role <= Role::start;
  for (const auto& [before, mark, whole] : remarks) {
    const std::string_view text =
        trim(std::string_view(whole).substr(mark.is("%") && whole.starts_with('%') ? 1 : 0));
    const std::string rest(trim(text.substr(0, text.find_first_of(";#%"))));
    if (mark.is("%") && mark.touches() && before.is_number() &&
        (rest.empty() || is_among(rest[0], U",)*")))
      refuse_readings(mark, "{}/100 for a percentage, or # for a comment", before);
    const Wording wording = rest.empty() ? Wording::prose : wording_of(rest, names);
    if (mark.is("…") ? text.find('=') != text.npos : mark.is("...") && wording != Wording::prose)
      warn(mark, "'{}' is dropped as a comment; write % for that, or put it on the next line",
           text);
    if (mark.is("%") && before.is_number() &&
        (mark.touches() ? wording == Wording::prose : text.empty()))
      warn(mark, "this % is read as a comment; write # for that, or {}/100 for a percentage",
           before);
    if (!mark.is("%") || wording == Wording::prose) continue;
    if (wording == Wording::formula)
      refuse_readings(mark, "mod(a, b) for the remainder by {}, or # for a comment",
                      modulus_in(rest));
    // Nobody takes a remainder of a default value, or in LaTeX.
    if (!mark.is_in_latex && !(before.is_number() && ends_in_default[mark.where.line]))
      warn(mark, "'% {}' is read as a comment; write # for that, or mod(…, {}) for the remainder",
           rest, modulus_in(rest));
  }
}

void Checks::check_labels(const std::vector<Tokens>& labels) const {
  const TimeIndex& left = names.left_index();
  const int first_time = 1 - left.offset;
  for (const Tokens& label : labels) {
    const auto declared =
        std::ranges::find_if(label, [&](const Token& token) { return names.has(token.text); });
    const Token& letter = label[0];
    if (!letter.is_name() || !label[1].is("= >= ∈")) {
      if (declared != label.end())
        warn(letter,
             "this bracket is dropped as the number of the equation, though '{}' is declared; "
             "write # before it for that, or * for a factor",
             *declared);
    } else if (!names.is_time(letter.text)) {
      if (declared == label.begin() && !label[1].is("="))
        refuse(letter, "this is not an equation; write # before a remark");
      if (declared == label.begin() || !left.letter.empty())
        warn(letter, "this range is dropped; write # before it for that, or use --vary {}=…",
             letter);
    } else if (model.is_forced() && label[2].is_number() && label[2].value != first_time) {
      warn(letter,
           "this range is dropped, and the first step has {0} = {1}; write {0} + {2} in the "
           "forcing for a first step with {0} = {3}",
           letter, first_time, label[2].value - first_time, label[2]);
    }
  }
}

void Checks::check_trailing_mods() const {
  // The variable that a line steps. A definition such as x_bar may be a next value too.
  const auto variable_of = [&](const Assignment& line) {
    const std::string& name = line.name.text;
    const Symbol* symbol =
        names.find(line.role == Role::definition ? stem_and_suffix(name).first : name);
    return symbol != nullptr && symbol->kind == Kind::variable && line.role > Role::start ? symbol
                                                                                          : nullptr;
  };
  std::set<const Symbol*> reduced{nullptr};
  for (const Assignment& line : lines) {
    if (line.role == Role::wrap || own_function_name(line.value.token.text) == "mod")
      reduced.insert(variable_of(line));
  }
  for (std::size_t i = 1; i < lines.size(); ++i) {
    const Assignment& line = lines[i];
    const bool ends_in_mod =
        line.value.is(Kind::modulo) && line.value.token.is("mod") && variable_of(line) != nullptr;
    if (line.shares_line && ends_in_mod && !reduced.contains(variable_of(lines[i - 1])))
      warn(line.value, "this mod reduces only '{}', and not '{}'; write two lines, or two mods",
           line.name, lines[i - 1].name);
  }
}

} // namespace bifscan::language::check
