#include "host/cli/bench_command.hpp"

#include "host/cli/terminal.hpp"
#include "host/measure/self_test.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace bifscan::cli {

int run_bench(const Execution& execution, bool as_json) {
  Console console(true);
  Execution attached = execution;
  console.attach(attached);
  const BackendSpeed speed = measure_speed(attached);
  std::vector<std::string> differences;
  const std::vector<std::string> compared = compare_backends(attached, differences);

  using Document = nlohmann::ordered_json;
  const auto or_null = [](const auto& value) { return value ? Document(*value) : Document(); };
  Document loops = Document::array();
  std::vector<std::vector<std::string>> rows{
      {"Lyapunov loop", "steps a second", "operations a step", "share of peak"}};
  for (const LoopSpeed& loop : speed.loops) {
    std::optional<double> share;
    if (speed.peak && loop.operations_per_step)
      share = loop.steps_per_second * *loop.operations_per_step / *speed.peak;
    loops.push_back({{"model", loop.model},
                     {"steps_per_second", loop.steps_per_second},
                     {"operations_per_step", or_null(loop.operations_per_step)},
                     {"share_of_peak", or_null(share)}});
    rows.push_back({loop.model, fmt::format("{:.3g}", loop.steps_per_second),
                    loop.operations_per_step ? std::to_string(*loop.operations_per_step) : "-",
                    share ? fmt::format("{:.0f}%", 100 * *share) : "-"});
  }

  if (as_json) {
    const Document document{
        {"version", version()},
        {"backend", name_of(speed.backend)},
        {"device", speed.device},
        {"peak_operations_per_second", or_null(speed.peak)},
        {"loops", loops},
        {"compared", compared},
        {"backends_agree", compared.empty() ? Document() : Document(differences.empty())},
        {"differences", differences}};
    fmt::print("{}\n", document.dump(2));
  } else {
    fmt::print("{} ({})\n", name_of(speed.backend), speed.device);
    if (speed.peak)
      fmt::print("peak: {:.3g} double-precision fused multiply-adds a second\n", *speed.peak);
    print_table(rows);
    for (const std::string& difference : differences) fmt::print("MISMATCH: {}\n", difference);
    for (const std::string& pair : differences.empty() ? compared : std::vector<std::string>())
      fmt::print("agree: {}\n", pair);
    if (compared.empty())
      fmt::print("only the reference backend can run here, so nothing was compared\n");
  }
  return differences.empty() ? 0 : 1;
}

} // namespace bifscan::cli
