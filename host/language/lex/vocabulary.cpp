#include "host/language/lex/vocabulary.hpp"

#include "host/model/composites.hpp"
#include "host/model/functions.hpp"

#include <map>

namespace bifscan::language::lex {

bool is_listed(std::string_view word, std::string_view list) {
  const std::size_t size = word.size();
  for (std::size_t at = size == 0 ? list.npos : list.find(word); at != list.npos;
       at = list.find(word, at + 1)) {
    if ((at == 0 || list[at - 1] == ' ') && (at + size == list.size() || list[at + size] == ' '))
      return true;
  }
  return false;
}

std::string own_function_name(const std::string& word) {
  // clang-format off
  static const std::map<std::string, std::string> others{
      {"if", "if"}, {"ln", "log"}, {"Γ", "gamma"}, {"sgn", "sign"},
      {"arcosh", "acosh"}, {"arsinh", "asinh"}, {"artanh", "atanh"}, {"ceiling", "ceil"},
      {"Heaviside", "heaviside"},
      // Names from NumPy and MATLAB
      {"absolute", "abs"}, {"arccos", "acos"}, {"arccosh", "acosh"}, {"arcsin", "asin"},
      {"arcsinh", "asinh"}, {"arctan", "atan"}, {"arctan2", "atan2"}, {"arctanh", "atanh"},
      {"fabs", "abs"}, {"fix", "trunc"}, {"fmod", "rem"}, {"maximum", "max"}, {"minimum", "min"},
      {"float_power", "pow"}, {"logical_and", "and"}, {"logical_or", "or"}, {"power", "pow"},
      {"reallog", "log"}, {"realpow", "pow"}, {"realsqrt", "sqrt"}, {"remainder", "mod"},
      {"square", "square"}, {"where", "if"},
      // Names from Mathematica
      {"Abs", "abs"}, {"ArcCos", "acos"}, {"ArcCosh", "acosh"}, {"ArcSin", "asin"},
      {"ArcSinh", "asinh"}, {"ArcTan", "atan"}, {"ArcTanh", "atanh"}, {"Ceiling", "ceil"},
      {"Cos", "cos"}, {"Cosh", "cosh"}, {"Cot", "cot"}, {"Coth", "coth"}, {"Csc", "csc"},
      {"CubeRoot", "cbrt"}, {"Exp", "exp"}, {"Floor", "floor"}, {"Gamma", "gamma"},
      {"HeavisideTheta", "heaviside"}, {"If", "if"}, {"IntegerPart", "trunc"}, {"Log", "log"},
      {"Log10", "log10"}, {"Log2", "log2"}, {"Max", "max"}, {"Min", "min"}, {"Mod", "mod"},
      {"Power", "pow"}, {"Round", "rint"}, {"Sec", "sec"}, {"Sech", "sech"}, {"Sign", "sign"},
      {"Sin", "sin"}, {"Sinh", "sinh"}, {"Sqrt", "sqrt"}, {"Tan", "tan"}, {"Tanh", "tanh"},
      {"UnitStep", "heaviside"}, {"Boole", "if"}, {"FractionalPart", "rem"}, {"Ramp", "max"}};
  // clang-format on
  if (others.contains(word)) return others.at(word);
  const bool is_own = model::function_index(word) || model::find_composite(word) != nullptr;
  return is_own && word.find('_') == std::string::npos ? word : "";
}

} // namespace bifscan::language::lex
