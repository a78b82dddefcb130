#include "host/request/model_warnings.hpp"

#include "host/model/definition.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace bifscan::request {

void pass_on_model_warnings(const Request& request, Context& context) {
  const Definition& model = request.model.definition();
  std::vector<std::string> warnings = model.warnings;
  const auto strengthen = [&](const std::string& name, const char* option,
                              const char* consequence) {
    const std::optional<int> index = model::find_name(model.parameter_names(), name);
    if (!index || !model.parameters[*index].is_unused ||
        std::ranges::count(model.variable_names(), name) > 0)
      return;
    const std::string cause = model::unused_parameter_warning(model.parameters[*index].name);
    std::erase_if(warnings, [&](const std::string& warning) { return warning.ends_with(cause); });
    warnings.push_back(fmt::format("--{} {} has no effect: {}, so {}; check the equations", option,
                                   name, cause, consequence));
  };
  for (const auto& [name, value] : request.set)
    strengthen(name, "set", "the map is the same without it");
  for (const Axis& axis : request.vary)
    strengthen(axis.name, "vary", "the map is the same all along that axis");
  for (const std::string& warning : warnings) context.warn(warning);
}

} // namespace bifscan::request
