#include "host/cli/reports.hpp"

#include "host/cli/terminal.hpp"
#include "host/grid/devices.hpp"
#include "host/model/definition.hpp"
#include "host/support/control_characters.hpp"
#include "host/support/text.hpp"

#include <fmt/core.h>

#include <array>

namespace bifscan::cli {
namespace {

/// Prints a line with its control characters escaped. A file's name and attributes may hold any
/// bytes.
template <class... Arguments>
void print_line(fmt::format_string<Arguments...> line, Arguments&&... arguments) {
  fmt::print("{}\n", escaped_line(fmt::format(line, std::forward<Arguments>(arguments)...)));
}

} // namespace

void print_info(const std::filesystem::path& file, bool config_only) {
  const FileInfo info = read_info(file);
  const Provenance& provenance = info.provenance;
  if (config_only) return fmt::print("{}", escaped_text(provenance.config));
  print_line("{}: {}, format version {}, method {}", file.string(), provenance.command,
             provenance.format_version, provenance.method);
  print_line("made by bifscan {} in {} on {} ({})", provenance.version,
             duration_text(provenance.seconds), provenance.backend, provenance.device);
  for (const std::string& line : contribution_lines(provenance.contributions))
    print_line("{}", line);
  fmt::print("\n");
  std::vector<std::vector<std::string>> rows{{"dataset", "type", "shape", "meaning"}};
  for (const Dataset& dataset : info.datasets) {
    std::vector<std::string> sizes(dataset.shape.size());
    for (std::size_t i = 0; i < dataset.shape.size(); ++i)
      sizes[i] = fmt::format("{}: {}", dataset.dimensions[i], dataset.shape[i]);
    rows.push_back({dataset.name,
                    std::array{"float64", "uint8", "int32", "uint32"}.at(dataset.values.index()),
                    "(" + join(sizes) + ")", dataset.description});
  }
  print_table(rows);
  fmt::print("\n{}", escaped_text(provenance.config));
}

bool print_verification(const std::filesystem::path& file, const Verification& verification) {
  for (const std::string& mismatch : verification.mismatches) print_line("mismatch: {}", mismatch);
  if (verification.mismatch_count > 0) {
    print_line("{}: FAILED, with {} mismatch{} in {} cells checked", file.string(),
               with_commas(verification.mismatch_count),
               verification.mismatch_count == 1 ? "" : "es",
               with_commas(verification.cells_checked));
    return false;
  }
  print_line("{}: ok; {} cells agree with the reference backend{}", file.string(),
             with_commas(verification.cells_checked),
             verification.largest_difference > 0
                 ? fmt::format(", to {:.1e}", verification.largest_difference)
                 : "");
  if (verification.has_checksums) fmt::print("every dataset matches its checksum\n");
  else if (verification.is_sample)
    fmt::print(
        "note: this older file has no checksums, so only a sample of its cells was checked\n");
  else
    fmt::print(
        "note: this older file has no checksums; every cell was checked, not only a sample\n");
  if (verification.ill_conditioned > 0) {
    fmt::print("note: {} values are so sensitive to rounding that they agree less closely\n",
               verification.ill_conditioned);
  }
  return true;
}

void print_models(const std::string& name) {
  if (!name.empty()) {
    const Model model = Model::find(name);
    for (const std::string& warning : model.warnings()) Console(false).warn(warning);
    const std::string& understood = model.definition().understood_text;
    return fmt::print("{}", understood.empty() ? model.text() : understood);
  }
  std::vector<std::vector<std::string>> rows{{"model", "state", "parameters", "what it is"}};
  const auto names_of = [](const std::vector<NamedValue>& list) {
    std::vector<std::string> names;
    names.reserve(list.size());
    for (const NamedValue& item : list) names.push_back(item.name);
    return join(names, " ");
  };
  for (const std::string& builtin : Model::builtin_names()) {
    const Model model = Model::builtin(builtin);
    rows.push_back(
        {builtin, names_of(model.variables()), names_of(model.parameters()), model.title()});
  }
  print_table(rows);
}

void print_devices() {
  std::vector<std::vector<std::string>> rows;
  std::vector<std::string> chosen;
  for (const Device& device : list_devices()) {
    const std::string name = name_of(device.backend);
    rows.push_back({name, device.is_usable ? "ready" : "unavailable", device.description});
    const bool is_wanted = chosen.empty() || (device.backend == Backend::cpu);
    if (device.is_usable && is_wanted) chosen.push_back(name);
  }
  print_table(rows);
  for (const auto& [part, release] : grid::cuda_versions()) fmt::print("{}: {}\n", part, release);
  fmt::print("--backend auto takes {}\n", join(chosen, " and "));
}

} // namespace bifscan::cli
