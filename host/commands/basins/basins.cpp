#include "host/commands/basins/basins.hpp"

#include "host/attractors/basins.hpp"
#include "host/attractors/entropy.hpp"
#include "host/commands/basins/presentation.hpp"
#include "host/commands/curves/overlay.hpp"
#include "host/commands/grid_computation.hpp"

#include <algorithm>

namespace bifscan::commands::basins {
namespace {

/// Computes basins in two stages. The grid gives the final state of the orbit from each start, and
/// the second stage groups those states into attractors.
class Basins : public GridComputation {
public:
  explicit Basins(request::Setup setup)
      : GridComputation(std::move(setup), grid::classification_job) {
    grid::LayoutBuilder builder(plan_.setup);
    builder.add_classification();
    builder.add_for_each_variable("{}_final", "{} at the end of the orbit", kernel::Array::state,
                                  0);
    plan_.layout = std::move(builder.layout);
    plan_.layout.signal = "basin";
  }

  bool has_independent_cells() const override { return false; }

  Report store(store::ResultFile& file, store::Checkpoint* checkpoint, Context& context) override {
    Report report = GridComputation::store(file, checkpoint, context);
    attractors::add_basins(plan_, file, report, context);
    for (const Dataset& dataset : attractors::measure_basin_boundaries(file, context))
      file.add(dataset);
    return report;
  }

  Listing listing(const store::ResultFile* stored, bool /*as_json*/,
                  Context& /*context*/) override {
    return {table_of_attractors(*stored, plan_.setup)};
  }

  void verify(Verifier& verifier) override {
    GridComputation::verify(verifier);
    const auto compare = [&](const store::Box& box, const attractors::Labels& labels) {
      return [&verifier, box, labels] {
        if (!std::ranges::equal(verifier.file.read("basin", box), labels))
          verifier.mismatch("a label in 'basin' does not fit its cell's orbit");
      };
    };
    std::vector<Dataset> expected =
        attractors::label_basins(plan_, verifier.file, verifier.context, compare).datasets;
    if (verifier.file.has("basin_entropy")) // Files of method 1 have no entropies.
      std::ranges::copy(attractors::measure_basin_boundaries(verifier.file, verifier.context),
                        std::back_inserter(expected));
    for (const Dataset& dataset : expected) {
      if (verifier.result.mismatch_count == 0)
        verifier.compare_whole(dataset,
                               dataset.name == "attractor_lyapunov" ? exponent_tolerance : 0);
    }
  }
};

} // namespace

const CommandRow& row() {
  using enum request::OptionGroup;
  static const figures::GridStyle style{.shown_in_plane = {"basin", "lyapunov", "period"},
                                        .categories_of = categories_of_basins};
  static const CommandRow row{
      .command = Command::basins,
      .summary = "Which attractor each start reaches",
      .example = "henon --set a=1.08 --vary x=-2:2:512 --vary y=-1:1:512 -o basins.h5",
      .spec = {.name = "basins",
               .options = {{axes, values, control, stepping, classification, files, figure,
                            execution}},
               .axes = {1, 3, "one to three axes", request::AxisRule::Varies::starts},
               .needs_periodic_forcing = true,
               .why_not_memory = "a state alone does not tell which attractor it is on; scan over "
                                 "the starts, with --measure period,range",
               .dataset_names = {{"status", "period", "lyapunov", "basin", "attractor",
                                  "attractor_status", "attractor_period", "attractor_lyapunov",
                                  "attractor_share"},
                                 {"{}_final", "attractor_{}"}}},
      .plan = plan_as<Basins>,
      .printing = always_prints<Printing::from_file>,
      .is_resumable = true,
      .figure = {.kind = figure_of_grid, .style = &style, .add_overlays = curves::add_to_plane},
  };
  return row;
}

} // namespace bifscan::commands::basins
