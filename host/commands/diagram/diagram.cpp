#include "host/commands/diagram/diagram.hpp"

#include "host/commands/diagram/pilot_runs.hpp"
#include "host/commands/grid_computation.hpp"
#include "host/commands/locate/locate.hpp"
#include "host/figures/colouring.hpp"
#include "host/request/option_values.hpp"
#include "host/support/limits.hpp"

namespace bifscan::commands::diagram {
namespace {

constexpr std::int64_t default_keep = 200;
/// A diagram with more columns than this keeps no raw samples unless --keep asks for them.
constexpr std::int64_t most_columns_with_samples = 65'536;

request::Setup checked_and_completed(request::Setup setup) {
  Request& request = setup.request;
  request::with_option_context("iterations", [&] {
    request::check_count(request.iterations, 1, limits::diagram_iterations);
  });
  const bool is_wide = setup.cell_count() > most_columns_with_samples;
  const int keep = request.keep.value_or(is_wide ? 0 : std::min(default_keep, request.iterations));
  if (keep > request.iterations)
    refuse("--keep {} is more than the {} of --iterations", keep, request.iterations);
  if (request.follow != Follow::no && setup.axes[0].is_start)
    refuse("--follow sets each column's start, so --vary must name a parameter");
  request.keep = keep;
  return setup;
}

backend::Job job_of(const request::Setup& setup) {
  const Request& request = setup.request;
  backend::Job job = grid::classification_job(setup);
  job.modules.push_back(compile::Module::diagram);
  job.limits.keep = request.keep.value_or(0);
  job.limits.bins = request.bins;
  // Reserve two inputs for each variable's bins. Diagram::prepare fills them in.
  job.inputs.resize(job.inputs.size() + 2 * setup.model.variables.size());
  if (request.follow == Follow::no) return job;
  // Each column has its own parameter value, and then all of its own start.
  job.varied_inputs.resize(1);
  for (int i = 0; i < setup.system.dimension; ++i)
    job.varied_inputs.push_back(setup.system.parameter_count + i);
  return job;
}

void add_samples(grid::LayoutBuilder& builder, const request::Setup& setup, std::size_t keep) {
  const Dataset scale = store::counting_scale("sample", "place among the last steps", keep, 0);
  builder.layout.scales.push_back(scale);
  for (int i = 0; i < setup.system.dimension; ++i) {
    builder
        .add(builder.names.of_variable(i), setup.model.variables[i].name, kernel::Array::samples,
             i * keep * sizeof(double))
        .add_dimension(scale, grid::Column::Inner::last);
  }
}

void add_densities(grid::LayoutBuilder& builder, const request::Setup& setup,
                   const kernel::Limits& limits) {
  const std::size_t bins = limits.bins;
  for (int i = 0; i < setup.system.dimension; ++i) {
    const std::string& name = setup.model.variables[i].name;
    const NamedRange range = setup.range_of(i).value_or(NamedRange{});
    std::vector<double> centres(bins);
    for (std::size_t bin = 0; bin < bins; ++bin) {
      centres[bin] = range.low + (range.high - range.low) * (static_cast<double>(bin) + 0.5) /
                                     static_cast<double>(bins);
    }
    builder.layout.scales.push_back(
        store::make_scale(builder.names.of_variable(i, "{}_bin"), name, centres));
    builder
        .add(builder.names.of_variable(i, "{}_density"), "visits of " + name,
             kernel::Array::density, i * limits.histogram_size() * sizeof(std::uint32_t),
             std::vector<std::uint32_t>())
        .add_dimension(builder.layout.scales.back(), grid::Column::Inner::first);
  }
  builder.layout.signal = builder.names.of_variable(0, "{}_density");
}

grid::Layout layout_of(const request::Setup& setup, const kernel::Limits& limits) {
  grid::LayoutBuilder builder(setup);
  builder.add_classification();
  if (limits.keep > 0) add_samples(builder, setup, limits.keep);
  if (limits.bins > 0) add_densities(builder, setup, limits);
  if (setup.request.follow != Follow::no)
    builder.add_for_each_variable("{}_start", "start of {}", kernel::Array::varied, 1);
  return std::move(builder.layout);
}

class Diagram : public GridComputation {
public:
  explicit Diagram(request::Setup setup)
      : GridComputation(checked_and_completed(std::move(setup)), job_of) {
    plan_.layout = layout_of(plan_.setup, plan_.job.limits);
  }

  void prepare(Context& context) override {
    GridComputation::prepare(context);
    const Request& request = plan_.setup.request;
    if (request.follow != Follow::no) find_followed_starts(plan_, context);
    if (request.bins == 0) return;
    find_density_ranges(plan_, context);
    // The kernel's inputs hold two numbers for each variable after the initial state: the lower
    // edge of the variable's histogram, and the number of bins per unit.
    for (int i = 0; i < plan_.setup.system.dimension; ++i) {
      const NamedRange range = plan_.setup.range_of(i).value_or(NamedRange{});
      const std::size_t place = plan_.setup.inputs.size() + 2 * static_cast<std::size_t>(i);
      plan_.job.inputs[place] = range.low;
      plan_.job.inputs[place + 1] = request.bins / (range.high - range.low);
    }
    plan_.layout = layout_of(plan_.setup, plan_.job.limits);
  }
};

const figures::FigureKind& figure_kind(const figures::PlotInput& /*input*/,
                                       const FigureOptions& options) {
  const std::string shown = options.datasets.empty() ? "" : options.datasets[0];
  return shown == "lyapunov" || shown == "period" || shown == "status" ? figures::profile_figure
                                                                       : figures::diagram_figure;
}

void add_overlays(figures::PlotInput& input, const OverlayRequest& figure) {
  if (figure.options.locate) input.branches = locate::branches_along(input.setup, figure.execution);
}

} // namespace

const CommandRow& row() {
  using enum request::OptionGroup;
  static const figures::GridStyle style;
  static const CommandRow row{
      .command = Command::diagram,
      .summary = "A bifurcation diagram, with the exponent, period and status along it",
      .example = "overcrowding --vary h=1:4:4000 -o diagram.h5 --plot diagram.png",
      .spec = {.name = "diagram",
               .options = {{axes, values, control, stepping, classification, files, figure,
                            execution},
                           {"keep", "bins", "range", "follow"}},
               .axes = {1, 1, "one axis"},
               .dataset_names = {{"status", "period", "lyapunov", "sample"},
                                 {"{}", "{}_density", "{}_bin", "{}_start"}}},
      .plan = plan_as<Diagram>,
      .is_resumable = true,
      .values_per_variable = [](const Request& request) -> std::int64_t {
        return request.bins + request.keep.value_or(default_keep);
      },
      .figure = {.kind = figure_kind, .style = &style, .add_overlays = add_overlays},
  };
  return row;
}

} // namespace bifscan::commands::diagram
