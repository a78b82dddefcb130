#include "host/run/run.hpp"

#include "host/commands/curves/overlay.hpp"
#include "host/grid/plan.hpp"
#include "host/run/commands.hpp"
#include "host/run/run_file.hpp"
#include "host/store/csv.hpp"

namespace bifscan::run {
namespace {

namespace fs = std::filesystem;

void check_options(const request::Invocation& call) {
  if (const auto check = row_of(call.request.command).check_options) check(call);
  if (!call.plot.empty()) figures::format_of(call.plot);
}

void check_files(const request::Invocation& call, const request::Setup& setup) {
  std::error_code ignored;
  if (figures::format_with_extension(call.output.file.extension()))
    refuse("--output names the data; for a figure, give --plot {}", call.output.file.string());
  if (!call.output.file.empty() && equivalent(call.output.file, call.request.model.name(), ignored))
    refuse("--output: {} is the model's own file", call.output.file.string());
  if (!call.figure.curves.empty()) {
    if (call.plot.empty())
      refuse("--curves draws over a figure; give --plot, or run the command curves");
    commands::curves::check_takes_curves(setup);
  }
  if (call.plot.empty()) return;
  check_output_path(call.plot, call.may_replace());
  for (const fs::path& earlier : call.over) {
    if (earlier.extension() == ".toml")
      static_cast<void>(PlannedRequest(read_run_file(earlier).request, {}));
    else store::ResultFile::open(earlier);
  }
}

} // namespace

void check_invocation(const request::Invocation& call) {
  static_cast<void>(PlannedRequest(call.request, {}));
  check_options(call);
}

bool needs_output(const request::Invocation& call) {
  const commands::Printing printing = row_of(call.request.command).printing(call);
  return printing == commands::Printing::nothing || printing == commands::Printing::from_file;
}

Run::Run(request::Invocation call)
    : call_(std::move(call)), planned_(call_.request, call_.execution) {
  check_options(call_);
  check_files(call_, setup());
}

bool Run::writes_files() const {
  return planned_.command().makes_file() && !(call_.output.file.empty() && call_.plot.empty());
}

const grid::Plan* Run::independent_cells() {
  const commands::Computation& computation = planned_.prepared();
  return computation.has_independent_cells() ? computation.grid() : nullptr;
}

Report Run::compute(Datasets datasets) {
  const commands::Printing printing = planned_.command().printing(call_);
  const bool is_wanted = datasets == Datasets::wanted;
  if (writes_files())
    return compute_to_file(is_wanted || !call_.plot.empty() ||
                           printing != commands::Printing::nothing);
  if (!planned_.command().makes_file() ||
      (printing == commands::Printing::from_search && !is_wanted))
    return {};
  return planned_.compute_in_memory(datasets_.emplace(store::ResultFile::in_memory()));
}

Report Run::compute_to_file(bool is_read_back) try {
  const bool wants_csv = call_.output.file.extension() == ".csv";
  if (wants_csv && !is_read_back) return planned_.compute_to_file(call_.output);
  if (!wants_csv && !call_.output.file.empty()) {
    stored_at_ = call_.output.file;
    return planned_.compute_to_file(call_.output);
  }
  if (wants_csv) check_output_path(call_.output.file, call_.may_replace());
  stored_at_ = scratch_.emplace().path() / "result.h5";
  Report report = planned_.compute_to_file({stored_at_});
  if (wants_csv) {
    store::ResultFile stored = store::ResultFile::open(stored_at_);
    stored.watch(planned_.context());
    store::publish_csv(stored, planned_.command().csv_rows, call_.output, "");
  }
  return report;
} catch (const Interrupted&) {
  if (scratch_) throw Interrupted("stopped; only a run with -o FILE.h5 can be resumed");
  throw;
}

void Run::draw() {
  if (call_.plot.empty()) return;
  std::optional<TemporaryFolder> folder;
  std::vector<fs::path> files = call_.over;
  for (fs::path& file : files) {
    if (file.extension() != ".toml") continue;
    if (!folder) folder.emplace();
    PlannedRequest earlier(read_run_file(file).request, call_.execution);
    file = folder->path() / file.filename().replace_extension(".h5");
    earlier.compute_to_file({file});
  }
  files.push_back(stored_at_);
  plot(files, call_.plot, call_.figure, call_.may_replace(), call_.execution);
}

commands::Listing Run::listing() {
  if (planned_.command().printing(call_) == commands::Printing::nothing) return {};
  return planned_.prepared().listing(datasets(), call_.json, planned_.context());
}

std::any Run::findings() { return planned_.prepared().findings(datasets(), planned_.context()); }

std::optional<store::ResultFile> Run::take_datasets() {
  datasets();
  return std::move(datasets_);
}

const store::ResultFile* Run::datasets() {
  if (!datasets_ && !stored_at_.empty()) datasets_ = store::ResultFile::open(stored_at_);
  return datasets_ ? &*datasets_ : nullptr;
}

grid::Plan plan_for_worker_rank(const std::string& config, Context& context) {
  Execution quiet = context.execution();
  quiet.on_warning = nullptr; // rank 0 has already given the warnings about the request
  PlannedRequest planned(parse_run(config, "the job from rank 0", {}).request, quiet);
  const grid::Plan* plan = planned.prepared().grid();
  if (plan == nullptr) fail("{} has no grid to share among ranks", planned.command().spec.name);
  return *plan;
}

} // namespace bifscan::run
