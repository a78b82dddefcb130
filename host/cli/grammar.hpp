// The commands and their options, as data. Parsing, help and bash completion are all made from it.
#pragma once

#include "host/cli/execute.hpp"

namespace bifscan::cli {

struct OptionSyntax {
  std::string name;
  Arity arity = Arity::single;
  std::string placeholder;
  std::string help;
  bool is_of_figure = false;
};

/// A command line, taken apart.
struct Typed {
  std::vector<std::string> operands;
  TypedOptions options;

  /// The last value given, if any.
  std::optional<std::string> value(std::string_view name) const;
  bool has(std::string_view flag) const { return value(flag) == "true"; }
};

struct CommandSyntax {
  std::string name;
  std::string summary;
  std::string example;
  /// "MODEL", "FILE..." for one or more, "[NAME]" for at most one, or "" for none.
  std::string operands;
  std::vector<OptionSyntax> options;
  /// Returns the exit status.
  std::function<int(const Typed&, const Execution& session)> action;
};

const std::vector<CommandSyntax>& commands();

std::string bash_completion();

} // namespace bifscan::cli
