#include "host/commands/scan/scan.hpp"

#include "host/commands/curves/overlay.hpp"
#include "host/commands/grid_computation.hpp"
#include "host/commands/listing.hpp"
#include "host/figures/colouring.hpp"
#include "host/measures/measure.hpp"
#include "host/support/text.hpp"

namespace bifscan::commands::scan {
namespace {

backend::Job job_of(const request::Setup& setup) {
  backend::Job job = grid::classification_job(setup);
  measures::add_measures(job, setup.request.measure, setup.model.name);
  return job;
}

void add_dataset(grid::LayoutBuilder& builder, const measures::MeasureDataset& dataset,
                 std::size_t dimension) {
  if (dataset.is_for_each_variable()) {
    return builder.add_for_each_variable(dataset.name, dataset.description, dataset.source,
                                         dataset.offset * dimension);
  }
  grid::Column& column = builder.add(builder.names.of_dataset(dataset.name), dataset.description,
                                     dataset.source, dataset.offset, dataset.type);
  column.is_inexact = dataset.is_inexact;
  if (!dataset.is_for_each_exponent) return;
  builder.layout.scales.push_back(
      store::counting_scale("exponent", "rank of the exponent", dimension, 1));
  column.add_dimension(builder.layout.scales.back(), grid::Column::Inner::last);
}

class Scan : public GridComputation {
public:
  explicit Scan(request::Setup setup) : GridComputation(std::move(setup), job_of) {
    const Measures& chosen = plan_.setup.request.measure;
    grid::LayoutBuilder builder(plan_.setup);
    builder.add_classification(chosen);
    for (const measures::MeasureDataset& dataset : measures::datasets_of_measures(chosen))
      add_dataset(builder, dataset, plan_.job.system.dimension);
    plan_.layout = std::move(builder.layout);
  }

  /// Lists the values of a scan that has only one cell.
  Listing listing(const store::ResultFile* stored, bool as_json, Context& /*context*/) override {
    OrderedJson object;
    std::vector<TableRow> rows;
    for (const grid::Column& column : plan_.layout.columns) {
      const Dataset dataset = stored->read(column.header.name);
      OrderedJson values =
          std::visit([](const auto& typed) { return OrderedJson(typed); }, dataset.values);
      TableRow words;
      for (const OrderedJson& value : values)
        words.push_back(fmt::format("{:.10g}", value.get<double>()));
      if (!dataset.flags.empty())
        values[0] = words[0] = dataset.flags.at(values[0].get<std::size_t>()).meaning;
      object[dataset.name] = dataset.dimensions.size() > 1 ? values : values[0];
      rows.push_back({dataset.name, join(words)});
    }
    return {as_json ? json_list(std::vector<OrderedJson>(1, object)) + "\n" : table_text(rows)};
  }
};

Printing printing(const request::Invocation& call) {
  const bool is_one_cell = call.request.vary.empty() && call.output.file.empty();
  return is_one_cell ? Printing::from_memory : Printing::nothing;
}

void check_options(const request::Invocation& call) {
  if (call.request.vary.empty() && !call.plot.empty())
    refuse("--plot: one cell makes no figure; give --vary");
  if (call.json && printing(call) == Printing::nothing)
    refuse("--json: scan prints only when it has no --vary and no --output");
}

/// The names of the measures' datasets that `is_wanted` accepts.
template <class Predicate> std::vector<std::string> measure_datasets(Predicate is_wanted) {
  std::vector<std::string> names;
  for (const measures::Measure& measure : measures::all_measures()) {
    for (const measures::MeasureDataset& dataset : measure.datasets) {
      if (std::invoke(is_wanted, dataset)) names.push_back(dataset.name);
    }
  }
  return names;
}

} // namespace

const CommandRow& row() {
  using enum request::OptionGroup;
  static const figures::GridStyle style{
      .logarithmic = measure_datasets(&measures::MeasureDataset::is_logarithmic)};
  static const CommandRow row{
      .command = Command::scan,
      .summary = "Status, period, exponents and more, at one point or over up to three axes",
      .example = "euler-lv --vary h=1:2.4:2048 --vary beta=1.7:3:2048 -o plane.h5",
      .spec =
          {.name = "scan",
           .options = {{axes, values, control, stepping, classification, files, figure, execution},
                       {"measure", "range", "json"}},
           .axes = {0, 3, "at most three axes"},
           .dataset_names = {{"status", "period", "lyapunov", "spectrum", "exponent"},
                             measure_datasets(&measures::MeasureDataset::is_for_each_variable)}},
      .plan = plan_as<Scan>,
      .check_options = check_options,
      .printing = printing,
      .is_resumable = true,
      .figure = {.kind = figure_of_grid, .style = &style, .add_overlays = curves::add_to_plane},
  };
  return row;
}

} // namespace bifscan::commands::scan
