#include "host/cli/execute.hpp"

#include "host/analysis/orbit.hpp"
#include "host/cli/tables.hpp"
#include "host/cli/terminal.hpp"
#include "host/plot/canvas.hpp"
#include "host/request/run_file.hpp"
#include "host/scan/ranks.hpp"
#include "host/store/csv.hpp"
#include "host/support/fail.hpp"

namespace bifscan::cli {
namespace {

namespace fs = std::filesystem;

bool is_figure_name(const fs::path& file) {
  return file.extension() == ".png" || file.extension() == ".pdf" || file.extension() == ".svg";
}

void check_destinations(const Invocation& call) {
  std::error_code ignored;
  if (is_figure_name(call.output.file))
    refuse("--output names the data; for a figure, give --plot {}", call.output.file.string());
  if (!call.output.file.empty() &&
      equivalent(call.output.file, call.request.model.name(), ignored)) {
    refuse("--output: {} is the model's own file", call.output.file.string());
  }
  if (call.plot.empty()) return;
  format_of(call.plot);
  check_output_path(call.plot, call.output.force || call.output.resume);
  for (const fs::path& earlier : call.over) {
    if (earlier.extension() == ".toml") check(read_run_file(earlier));
    else ResultFile::open(earlier);
  }
}

void draw(const Invocation& call, const fs::path& result) {
  std::optional<TemporaryFolder> scratch;
  std::vector<fs::path> files = call.over;
  for (fs::path& file : files) {
    if (file.extension() != ".toml") continue;
    if (!scratch) scratch.emplace();
    const Request request = read_run_file(file).request;
    file = scratch->path() / file.filename().replace_extension(".h5");
    compute_to_file(request, {file}, call.execution);
  }
  files.push_back(result);
  plot(files, call.plot, call.figure, call.output.force || call.output.resume);
}

/// Figures and tables are made from an HDF5 file, so there is one even if the user keeps none.
void compute_and_show(const Invocation& call, Console& console) {
  const bool wants_csv = call.output.file.extension() == ".csv";
  const bool reads_back = !call.plot.empty() || call.request.command == Command::basins;
  std::optional<TemporaryFolder> scratch;
  Output output = call.output;
  if (output.file.empty() || (wants_csv && reads_back)) {
    if (wants_csv) check_output_path(call.output.file, call.output.force || call.output.resume);
    output = {scratch.emplace().path() / "result.h5"};
  }
  try {
    console.summarise(compute_to_file(call.request, output, call.execution));
  } catch (const Interrupted&) {
    if (scratch) throw Interrupted("stopped; only a run with -o FILE.h5 can be resumed");
    throw;
  }
  if (scratch && wants_csv) publish_csv(ResultFile::open(output.file), call.output, "");
  if (!call.output.file.empty()) console.say("wrote " + call.output.file.string());
  if (call.request.command == Command::basins && reads_back) print_attractors(output.file);
  if (call.plot.empty()) return;
  draw(call, output.file);
  console.say("wrote " + call.plot.string());
}

void check_one_cell(const Invocation& call) {
  if (call.request.command != Command::scan) return;
  if (call.request.vary.empty() && !call.plot.empty())
    refuse("--plot: one cell makes no figure; give --vary");
  if (call.json && !prints_cell(call))
    refuse("--json: scan prints only when it has no --vary and no --output");
}

} // namespace

bool prints_cell(const Invocation& call) {
  return call.request.command == Command::scan && call.request.vary.empty() &&
         call.output.file.empty();
}

void apply_option(Invocation& invocation, const std::string& name, const std::string& value) {
  try {
    find_option(name)->take(invocation, value, "--" + name);
  } catch (const InputError& error) {
    refuse("--{}: {}", name, error.what());
  }
}

void check(const Invocation& invocation) {
  Context quiet;
  const Request& request = invocation.request;
  if (request.command < Command::orbit) make_plan(request, quiet);
  else if (request.command == Command::orbit) check_orbit_request(make_setup(request, quiet));
  else make_setup(request, quiet);
  if (!invocation.plot.empty()) format_of(invocation.plot);
  check_one_cell(invocation);
}

void execute(Invocation invocation, const Execution& session, const fs::path& usual_output) {
  const Request& request = invocation.request;
  Execution& execution = invocation.execution;
  Console console(invocation.quiet);
  console.attach(execution);
  execution.stop = session.stop;
  execution.cluster = session.cluster;
  if (session.cluster != nullptr && execution.threads == 0)
    execution.threads = threads_for_rank(*session.cluster);

  for (const std::string& warning : invocation.warnings) execution.on_warning(warning);

  check_one_cell(invocation);
  if (prints_cell(invocation)) {
    const Result result = compute(request, execution);
    print_cell(result, invocation.json);
    for (const std::string& advice : result.report.advice) console.say("advice: " + advice);
    return;
  }
  if (request.command == Command::equilibria) {
    return print_equilibria(find_equilibria(request, execution), request, invocation.json);
  }
  const bool has_destination = !invocation.output.file.empty() || !invocation.plot.empty();
  if (!has_destination && request.command != Command::locate) invocation.output.file = usual_output;
  check_destinations(invocation);
  if (has_destination || request.command != Command::locate) compute_and_show(invocation, console);
  if (request.command == Command::locate) {
    if (has_destination) execution.on_warning = {};
    print_location(locate(request, execution), request, invocation.json);
  }
}

} // namespace bifscan::cli
