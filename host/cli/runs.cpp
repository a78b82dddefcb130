#include "host/cli/runs.hpp"

#include "host/cli/execute.hpp"
#include "host/run/commands.hpp"
#include "host/run/run.hpp"
#include "host/run/run_file.hpp"
#include "host/support/control_characters.hpp"
#include "host/support/fail.hpp"

#include <algorithm>
#include <map>

namespace bifscan::cli {
namespace {

namespace fs = std::filesystem;

struct RunFile {
  fs::path file;
  /// The file's folder, relative to the folder that was named. The results go to the same place
  /// under the output folder.
  fs::path subfolder;
};

std::vector<RunFile> runs_in(const fs::path& path) {
  std::error_code ignored;
  if (!is_directory(path, ignored)) return {{path, ""}};
  std::vector<RunFile> runs;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(path)) {
    if (entry.path().extension() != ".toml" || !entry.is_regular_file()) continue;
    runs.push_back({entry.path(), entry.path().lexically_relative(path).parent_path()});
  }
  if (runs.empty()) refuse("there is no .toml file in {}", path.string());
  std::ranges::sort(runs, {}, &RunFile::file);
  return runs;
}

void shrink_axes(Request& request, int factor) {
  constexpr std::int64_t fewest = 8;
  for (Axis& axis : request.vary) {
    if (axis.spacing != Axis::Spacing::listed)
      axis.count = std::max(axis.count / factor, std::min(axis.count, fewest));
  }
}

request::Invocation prepare(const RunFile& run, const RunRequest& request, bool to_folder) {
  request::Invocation invocation = run::read_run_file(run.file);
  const commands::CommandRow& command = run::row_of(invocation.request.command);
  for (const auto& [name, value] : request.overrides) {
    if (command.spec.options.contains(name)) request::apply_option(invocation, name, value);
  }
  shrink_axes(invocation.request, request.shrink);

  fs::path& output = invocation.output.file;
  const bool lacks_output = output.empty() && run::needs_output(invocation);
  const fs::path folder = to_folder ? request.output / run.subfolder : run.subfolder;
  if (to_folder) {
    for (fs::path* path : {&output, &invocation.plot})
      *path = path->empty() ? *path : folder / path->filename();
    for (fs::path& earlier : invocation.over) {
      if (earlier.extension() != ".toml") earlier = folder / earlier.filename();
    }
  }
  if (lacks_output) output = folder / run.file.filename().replace_extension(".h5");
  if (!to_folder && !request.output.empty()) output = request.output;
  // One --json applies to all the runs, so it is ignored for a run that prints nothing.
  if (command.printing(invocation) == commands::Printing::nothing) invocation.json = false;
  return invocation;
}

template <class Action> void naming_file_in_errors(const fs::path& file, Action action) {
  try {
    action();
  } catch (const InputError& error) {
    refuse("{}: {}", file.string(), error.what());
  }
}

} // namespace

void execute_runs(const RunRequest& runs, const Execution& session) {
  std::vector<RunFile> found;
  for (const std::string& path : runs.paths)
    std::ranges::copy(runs_in(path), std::back_inserter(found));
  const fs::path extension = fs::path(runs.output).extension();
  const bool names_file =
      !runs.output_is_folder && (extension == ".h5" || extension == ".csv" || extension == ".hdf5");
  if (names_file && found.size() > 1)
    refuse("--output: {} runs need a folder, not one file", found.size());

  std::vector<request::Invocation> invocations;
  std::map<fs::path, fs::path> writer_of;
  for (const RunFile& run : found) {
    const request::Invocation& call =
        invocations.emplace_back(prepare(run, runs, !runs.output.empty() && !names_file));
    naming_file_in_errors(run.file, [&] { run::check_invocation(call); });
    for (const fs::path& written : {call.output.file, call.plot}) {
      const auto [first, is_new] = writer_of.try_emplace(written.lexically_normal(), run.file);
      if (!is_new && !written.empty())
        refuse("{} and {} both write {}", first->second.string(), run.file.string(),
               written.string());
    }
  }
  for (std::size_t i = 0; i < found.size(); ++i) {
    const request::Invocation& call = invocations[i];
    const bool has_table =
        run::row_of(call.request.command).printing(call) != commands::Printing::nothing;
    if (found.size() > 1 && (!call.quiet || has_table)) {
      fmt::print(has_table && !call.json ? stdout : stderr, "== {}\n",
                 escaped_line(found[i].file.string()));
    }
    for (const fs::path& written : {call.output.file, call.plot}) {
      std::error_code reported_later;
      if (written.has_parent_path() && !names_file)
        create_directories(written.parent_path(), reported_later);
    }
    naming_file_in_errors(found[i].file, [&] { execute(call, session, {}); });
    static_cast<void>(std::fflush(stdout));
  }
}

} // namespace bifscan::cli
