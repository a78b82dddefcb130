#include "host/cli/grammar.hpp"
#include "host/support/text.hpp"

#include <fmt/core.h>

namespace bifscan::cli {

std::string bash_completion() {
  std::vector<std::string> names;
  std::string cases;
  for (const CommandSyntax& command : commands()) {
    std::vector<std::string> flags{"--help"};
    for (const OptionSyntax& option : command.options) flags.push_back("--" + option.name);
    const bool takes_model = command.operands == "MODEL" || command.name == "models";
    names.push_back(command.name);
    cases += fmt::format("    {}) options='{}'{} ;;\n", command.name, join(flags, " "),
                         takes_model ? " words=$models" : "");
  }
  return fmt::format(R"script(# Completion for bifscan, printed by 'bifscan completion'.
_bifscan() {{
  local typed=${{COMP_WORDS[COMP_CWORD]}} options='--help --version' words=
  local models='{}'
  ((COMP_CWORD == 1)) && words='{}'
  ((COMP_CWORD > 1)) && case ${{COMP_WORDS[1]}} in
{}  esac
  ((COMP_CWORD > 2)) && words=
  case ${{COMP_WORDS[COMP_CWORD - 1]}} in
    --backend) words='auto cuda cpu reference' ;;
    --control) words='hybrid feedback:' ;;
    --follow) words='up down' ;;
    --kind) words='series phase separation' ;;
    --measure) words='lyapunov period spectrum rotation range' ;;
    --target) words='cpu cuda ptx' ;;
  esac
  [[ $typed == -* ]] && words=$options
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$typed")
}}
complete -o default -F _bifscan bifscan
)script",
                     join(Model::builtin_names(), " "), join(names, " "), cases);
}

} // namespace bifscan::cli
