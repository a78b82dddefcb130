#include "host/commands/locate/locate.hpp"

#include "host/commands/locate/datasets.hpp"
#include "host/commands/locate/listing.hpp"
#include "host/continuation/branches/branch_mismatches.hpp"
#include "host/continuation/branches/branch_search.hpp"

#include <algorithm>

namespace bifscan::commands::locate {
namespace {

class BifurcationSearch : public Search<Location> {
public:
  using Search::Search;

  Report store(store::ResultFile& file, store::Checkpoint* /*checkpoint*/,
               Context& context) override {
    return store_interpreted(datasets_of(found(context), setup()), file);
  }

  std::string signal() const override {
    return store::StoredNames(setup()).of_variable(0, "node_{}");
  }

  /// The file lacks the multipliers and the notes, so the listing comes from the search itself.
  Listing listing(const store::ResultFile* /*stored*/, bool as_json, Context& context) override {
    return listing_of(found(context), setup().request.model, as_json);
  }

  /// Checks each stored point against the defining equations, without repeating the continuation.
  void verify(Verifier& verifier) override {
    const store::ResultFile& file = verifier.file;
    for (const std::string& mismatch : continuation::branches::branch_mismatches(
             read_location(file, setup()), setup(), verifier.context))
      verifier.mismatch(mismatch);
    verifier.result.cells_checked =
        std::ssize(file.read_doubles("node")) + std::ssize(file.read_doubles("bifurcation"));
  }

private:
  Location search(Context& context) const override {
    return continuation::branches::search_branches(setup(), context);
  }
};

void add_stored_branches(figures::PlotInput& input, const OverlayRequest& /*figure*/) {
  input.branches =
      figures::drawing_of_branches(read_location(input.file, input.setup), input.setup);
}

} // namespace

figures::BranchDrawing branches_along(const request::Setup& diagram, const Execution& execution) {
  constexpr int doublings_followed = 2;
  if (diagram.axes[0].is_start) refuse("--locate needs a diagram along a parameter, not a start");
  Request request = diagram.request;
  const auto [low, high] = std::ranges::minmax(diagram.axes[0].values);
  request.command = Command::locate;
  request.vary = {{request.vary[0].name, low, high}};
  request.range.clear();
  request.cascade = doublings_followed;
  Context quiet({.stop = execution.stop});
  const request::Setup setup = request::make_setup(row().spec, request, quiet);
  return figures::drawing_of_branches(continuation::branches::search_branches(setup, quiet), setup);
}

const CommandRow& row() {
  using enum request::OptionGroup;
  static const CommandRow row{
      .command = Command::locate,
      .summary = "Bifurcation points along a parameter, with their normal forms",
      .example = "logistic --vary r=2.5:3.6 --cascade 5",
      .spec = {.name = "locate",
               .options = {{axes, values, control, files, figure, execution},
                           {"range", "period", "cascade", "json"}},
               .axes = {1, 1, "one range", request::AxisRule::Varies::parameters, true},
               .fixed_point = request::FixedPointUse::optional,
               .why_not_memory = no_normal_form_with_memory,
               .dataset_names = dataset_names()},
      .plan = plan_as<BifurcationSearch>,
      .printing = always_prints<Printing::from_search>,
      .csv_rows = "bifurcation_type",
      .figure = {.kind = always_drawn_as<figures::diagram_figure>,
                 .is_overlay = true,
                 .add_overlays = add_stored_branches},
  };
  return row;
}

} // namespace bifscan::commands::locate
