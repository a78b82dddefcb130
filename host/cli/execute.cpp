#include "host/cli/execute.hpp"

#include "host/cli/terminal.hpp"
#include "host/grid/mpi_ranks.hpp"
#include "host/run/run.hpp"

namespace bifscan::cli {

void execute(request::Invocation invocation, const Execution& session,
             const std::filesystem::path& default_output) {
  Execution& execution = invocation.execution;
  Console console(invocation.quiet);
  console.attach(execution);
  execution.stop = session.stop;
  execution.cluster = session.cluster;
  if (session.cluster != nullptr && execution.threads == 0)
    execution.threads = grid::threads_for_rank(*session.cluster);
  for (const std::string& warning : invocation.warnings) console.warn(warning);
  if (invocation.output.file.empty() && invocation.plot.empty() && run::needs_output(invocation))
    invocation.output.file = default_output;

  run::Run run(invocation);
  console.show_equations(invocation.request.model);
  const Report report = run.compute();
  if (run.writes_files()) {
    console.summarise(report);
    if (!invocation.output.file.empty()) console.say("wrote " + invocation.output.file.string());
  }
  const commands::Listing listing = run.listing();
  fmt::print("{}", listing.text);
  fmt::print(invocation.json ? stderr : stdout, "{}", listing.remarks);
  if (!run.writes_files()) console.advise(report);
  run.draw();
  if (!invocation.plot.empty()) console.say("wrote " + invocation.plot.string());
}

} // namespace bifscan::cli
