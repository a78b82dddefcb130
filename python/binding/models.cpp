#include "host/model/evaluator.hpp"
#include "host/run/commands.hpp"
#include "python/binding/binding.hpp"

namespace bifscan::python {
namespace {

nb::dict by_name(const std::vector<NamedValue>& values) {
  nb::dict result;
  for (const auto& [name, value] : values) result[name.c_str()] = value;
  return result;
}

/// Each row of `inputs` holds the parameters and then the state.
std::vector<model::StateVector> step_each(const Model& model,
                                          const std::vector<std::vector<double>>& inputs) {
  const Request request(Command::equilibria, model);
  Context quiet;
  const request::Setup setup = request::make_setup(run::spec_of(request), request, quiet);
  model::Evaluator map(setup.system);
  std::vector<model::StateVector> states;
  for (const std::vector<double>& row : inputs) {
    if (row.size() != setup.inputs.size()) throw nb::value_error("a row has the wrong length");
    map.set_parameters(std::span(row).first(setup.system.parameter_count));
    map.step(states.emplace_back(row.begin() + setup.system.parameter_count, row.end()));
  }
  return states;
}

} // namespace

void bind_models(nb::module_& module) {
  nb::class_<Model>(module, "Model")
      .def_static("parse", [](const std::string& text,
                              const std::string& name) { return Model::parse(text, name); })
      .def_static("find", [](const std::string& name_or_path) { return Model::find(name_or_path); })
      .def_static("load", Model::load)
      .def_static("builtin_names", Model::builtin_names)
      .def_prop_ro("name", &Model::name)
      .def_prop_ro("text", &Model::text)
      .def_prop_ro("equations_as_understood", &Model::equations_as_understood)
      .def_prop_ro("parameters", [](const Model& model) { return by_name(model.parameters()); })
      .def_prop_ro("variables", [](const Model& model) { return by_name(model.variables()); })
      .def("step_each", step_each);
}

} // namespace bifscan::python
