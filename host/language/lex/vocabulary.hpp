// The words of the model language, and the names that other languages give to its functions. None
// of them is reserved: a model may declare any word as a name.
#pragma once

#include <string>

namespace bifscan::language::lex {

/// Lists of words, separated by spaces.
constexpr std::string_view keywords = "param init wrap point time noise";
constexpr std::string_view condition_words = "and or if for when otherwise else";
constexpr std::string_view forcing_functions = "sequence normal uniform";
bool is_listed(std::string_view word, std::string_view list);

/// bifscan's name for the function that is typed as `word`. Empty if `word` is not a function.
std::string own_function_name(const std::string& word);
inline bool is_function_name(const std::string& word) { return !own_function_name(word).empty(); }

} // namespace bifscan::language::lex
