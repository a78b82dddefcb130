#include "host/explore/api_handlers.hpp"

#include "bifscan/curves.hpp"
#include "host/explore/array_encoding.hpp"
#include "host/explore/exported_command.hpp"
#include "host/figures/branches.hpp"
#include "host/figures/curve_overlay.hpp"
#include "host/request/values.hpp"
#include "host/run/commands.hpp"
#include "host/run/run.hpp"
#include "host/store/names.hpp"
#include "host/support/limits.hpp"
#include "host/support/text.hpp"

#include <algorithm>

namespace bifscan::explore {
namespace {

/// The model's title, named fixed points and inputs, as the page's controls need them. The inputs
/// are the parameters, including those that a controller adds, and the initial values.
Json describe_model(const Request& request, const Execution& execution) {
  Context context(execution);
  const request::Setup setup = request::make_setup(run::spec_of(request), request, context);
  const Definition& model = setup.model;
  Json inputs = Json::array();
  for (const std::string& name : model.parameter_names()) {
    const auto index = static_cast<int>(inputs.size());
    const bool is_order =
        std::ranges::any_of(model.variables, [&](const model::Variable& variable) {
          return variable.order != model::no_node &&
                 model.graph[variable.order].op == model::Op::parameter &&
                 model.graph[variable.order].index == index;
        });
    inputs.push_back({{"name", name},
                      {"value", model.parameters[index].value},
                      {"kind", model.seed == index ? "seed"
                               : is_order          ? "order"
                                                   : "parameter"}});
  }
  for (const model::Variable& variable : model.variables)
    inputs.push_back({{"name", variable.name},
                      {"value", variable.start},
                      {"isFormula", variable.start_formula != model::no_node},
                      {"kind", variable.starts_like ? "lag" : "start"}});
  for (Json& input : inputs)
    input["label"] = figures::display_name(input["name"].get<std::string>());
  return {{"title", request.model.title()},
          {"understood", request.model.equations_as_understood()},
          {"inputs", inputs},
          {"points", request.model.point_names()}};
}

Json list_equilibria(const Equilibria& all) {
  Json points = Json::array();
  for (const Equilibrium& point : all.found) {
    Json multipliers = Json::array();
    for (const std::complex<double> z : point.multipliers)
      multipliers.push_back({z.real(), z.imag()});
    points.push_back(
        {{"state", point.state}, {"type", name_of(point.type)}, {"multipliers", multipliers}});
  }
  return {{"points", points}, {"notes", all.notes}};
}

/// Bifurcation curves as the lines and marks that the page draws over a plane.
Json list_curves(const Curves& found) {
  Json lines = Json::array();
  for (const figures::CurveSegment& segment : figures::segments_of(found.curves)) {
    Json nodes = Json::array();
    for (const CurveNode& node : segment.nodes) nodes.push_back(node.at);
    lines.push_back({{"name", figures::display_name(segment.curve->type)},
                     {"colour", figures::line_colour(segment.curve->type)},
                     {"isDashed", segment.is_dashed},
                     {"isFaint", segment.is_faint},
                     {"nodes", nodes}});
  }
  Json marks = Json::array();
  for (const SpecialPoint& point : found.points)
    marks.push_back({{"at", point.at},
                     {"label", figures::label_of(point)},
                     {"name", name_of(point.type)},
                     {"colour", figures::white}});
  return {{"lines", lines}, {"marks", marks}};
}

/// Unstable branches and bifurcation points, in the same format as `list_curves` uses. The
/// coordinates of a point are the parameter and then each variable.
Json list_bifurcations(const Location& location, const request::Setup& setup) {
  const figures::BranchDrawing drawing = figures::drawing_of_branches(location, setup);
  Json lines = Json::array();
  for (const figures::BranchSegment& segment : drawing.segments) {
    if (segment.is_stable) continue;
    lines.push_back({{"name", "unstable"},
                     {"colour", figures::unstable_colour},
                     {"isDashed", true},
                     {"isFaint", false},
                     {"nodes", segment.points}});
  }
  Json marks = Json::array();
  for (const figures::BifurcationMark& mark : drawing.marks)
    marks.push_back({{"at", mark.point},
                     {"label", figures::display_name(mark.type)},
                     {"name", name_of(mark.type)},
                     {"colour", figures::colour_of(mark.type)}});
  return {{"lines", lines}, {"marks", marks}};
}

/// Computes the request, and replies with the bytes of its HDF5 file or its figure. The file is
/// written to a private folder under a fixed name, so the page cannot choose a path.
Reply make_file(const ApiRequest& api_request, const Model& initial_model,
                const Execution& execution) {
  const bool is_data = request::parse_choice(api_request.format, {"h5", "png", "pdf", "svg"}) == 0;
  const TemporaryFolder folder;
  request::Invocation call = api_request.call;
  call.request.model = Model::parse(call.request.model.text(), file_stem_of(initial_model));
  call.execution = execution;
  call.output.file = folder.path() / "view.h5";
  if (is_data) call.figure = {};
  else call.plot = folder.path() / ("view." + lower_case(trim(api_request.format)));
  run::Run run(call);
  run.compute();
  run.draw();
  std::optional<std::string> bytes =
      read_bytes(is_data ? call.output.file : call.plot, limits::memory_bytes);
  if (!bytes) fail("cannot read the result back: {}", errno_text());
  return {"application/octet-stream", std::move(*bytes)};
}

/// Computes the datasets of a request in memory. A grid whose cells are independent is computed on
/// a cached solver.
Result compute_arrays(run::Run& run, SolverCache& solvers, const Execution& execution) {
  if (const grid::Plan* plan = run.independent_cells()) return solvers.compute(*plan, execution);
  Result result{{}, run.compute(run::Run::Datasets::wanted)};
  std::optional<store::ResultFile> file = run.take_datasets();
  if (!file) refuse("{} has no arrays", run.setup().command->name);
  for (const std::string& name : file->dataset_names()) result.datasets.push_back(file->take(name));
  return result;
}

/// The equilibria, curves or bifurcation points that a run finds, as JSON.
Json list_findings(run::Run& run) {
  const std::any findings = run.findings();
  if (const auto* equilibria = std::any_cast<Equilibria>(&findings))
    return list_equilibria(*equilibria);
  if (const auto* curves = std::any_cast<Curves>(&findings)) return list_curves(*curves);
  if (const auto* location = std::any_cast<Location>(&findings))
    return list_bifurcations(*location, run.setup());
  refuse("{} finds no list that the page can show", run.setup().command->name);
}

/// Renames each variable's datasets after the variable's index, as in "0_density". The page cannot
/// rely on the stored names, which change when a variable's name collides with a reserved name.
void rename_variables_by_index(const request::Setup& setup, Result& result) {
  const store::StoredNames names(setup);
  for (Dataset& dataset : result.datasets) {
    const std::string name = dataset.name;
    for (const std::string& pattern : setup.command->dataset_names.of_variables) {
      for (int i = 0; i < setup.model.dimension(); ++i) {
        if (name == names.of_variable(i, pattern))
          dataset.name = fmt::format(fmt::runtime(pattern), i);
      }
    }
  }
}

} // namespace

Reply handle_api_request(const ApiRequest& api_request, const Model& initial_model,
                         SolverCache& solvers, Execution execution) {
  const Request& request = api_request.call.request;
  const std::string& reply_kind = api_request.reply_kind;
  std::vector<std::string> warnings;
  execution.on_warning = [&](const std::string& warning) { warnings.push_back(warning); };
  if (reply_kind == "model") {
    Json description = describe_model(request, execution);
    description["warnings"] = warnings;
    return json_reply(description);
  }
  if (reply_kind == "script") return json_reply(exported_command_for(api_request, initial_model));
  if (reply_kind == "file") return make_file(api_request, initial_model, execution);
  // The page asks for a list, such as the equilibria, by the name of the command that finds the
  // list.
  const bool wants_list = reply_kind == run::name_of(request.command);
  if (reply_kind != "arrays" && !wants_list)
    refuse("'{}' is nothing that the page can ask for", reply_kind);
  request::Invocation call(request);
  call.execution = execution;
  run::Run run(call);
  if (wants_list) return json_reply(list_findings(run));
  Result result = compute_arrays(run, solvers, execution);
  rename_variables_by_index(run.setup(), result);
  std::erase_if(warnings, [&](const std::string& warning) {
    return std::ranges::count(request.model.warnings(), warning) > 0;
  });
  return encode_arrays(result, api_request.datasets, warnings);
}

} // namespace bifscan::explore
