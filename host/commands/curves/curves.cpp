#include "host/commands/curves/curves.hpp"

#include "host/commands/curves/datasets.hpp"
#include "host/commands/curves/listing.hpp"
#include "host/commands/curves/overlay.hpp"
#include "host/commands/locate/locate.hpp"
#include "host/continuation/bifurcation_curves/curve_mismatches.hpp"
#include "host/continuation/bifurcation_curves/curve_search.hpp"

#include <algorithm>

namespace bifscan::commands::curves {
namespace {

class CurveSearch : public Search<Curves> {
public:
  explicit CurveSearch(request::Setup given) : Search(std::move(given)) {
    continuation::bifurcation_curves::check_curve_axes(setup());
  }

  /// The file does not store the notes on the search, so the notes become the report's advice.
  Report store(store::ResultFile& file, store::Checkpoint* /*checkpoint*/,
               Context& context) override {
    Report report = store_interpreted(datasets_of(found(context), setup()), file);
    report.advice = found(context).notes;
    return report;
  }

  std::string signal() const override {
    return store::StoredNames(setup()).of_variable(0, "node_{}");
  }

  std::any findings(const store::ResultFile* stored, Context& context) override {
    return curves_with_notes(stored, context);
  }

  Listing listing(const store::ResultFile* stored, bool as_json, Context& context) override {
    return listing_of(curves_with_notes(stored, context), setup().request.model, as_json);
  }

  /// Checks each stored point against the defining equations, without repeating the continuation.
  void verify(Verifier& verifier) override {
    for (const std::string& mismatch : continuation::bifurcation_curves::curve_mismatches(
             read_curves(verifier.file, setup()), setup(), verifier.context))
      verifier.mismatch(mismatch);
    verifier.result.cells_checked = std::ssize(verifier.file.read_doubles("node"));
  }

private:
  Curves search(Context& context) const override {
    return continuation::bifurcation_curves::search_curves(setup(), context);
  }

  /// The curves and their notes, from the stored result if there is one. A stored result has all
  /// the curves, so a run that resumes a finished file needs no search.
  Curves curves_with_notes(const store::ResultFile* stored, Context& context) {
    if (stored != nullptr) return read_curves(*stored, setup());
    Curves curves = found(context);
    std::ranges::copy(continuation::bifurcation_curves::notes_on_ends(curves),
                      std::back_inserter(curves.notes));
    return curves;
  }
};

/// Adds the curves of all the files to the first input. A figure without a plane draws them all on
/// the axes of its first file.
void add_curves_if_first(figures::PlotInput& input, const OverlayRequest& figure) {
  if (&input == &figure.inputs.front()) add_to_plane(input, figure);
}

} // namespace

const CommandRow& row() {
  using enum request::OptionGroup;
  static const CommandRow row{
      .command = Command::curves,
      .summary = "Bifurcation curves over two parameters, with their points of codimension 2",
      .example = "euler-lv --vary h=1.4:5.2 --vary beta=1.4:2.5 --plot curves.png",
      .spec = {.name = "curves",
               .options = {{axes, values, control, files, figure, execution},
                           {"range", "period", "json"}},
               .axes = {2, 2, "two ranges", request::AxisRule::Varies::parameters, true},
               .fixed_point = request::FixedPointUse::optional,
               .why_not_memory = locate::no_normal_form_with_memory,
               .dataset_names = dataset_names()},
      .plan = plan_as<CurveSearch>,
      .printing = always_prints<Printing::from_search>,
      .csv_rows = "node_type",
      .figure = {.kind = always_drawn_as<figures::plane_figure>,
                 .is_overlay = true,
                 .add_overlays = add_curves_if_first},
  };
  return row;
}

} // namespace bifscan::commands::curves
