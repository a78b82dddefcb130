// The members of the public class Model that only describe its definition. Those that make a model
// from text are in host/language/loading.cpp.
#include "bifscan/model.hpp"

#include "host/model/definition.hpp"
#include "host/support/text.hpp"

namespace bifscan {

Model::Model(std::shared_ptr<const Definition> definition) : definition_(std::move(definition)) {}

const std::string& Model::name() const { return definition_->name; }

const std::string& Model::text() const { return definition_->text; }

const std::vector<std::string>& Model::warnings() const { return definition_->warnings; }

const std::vector<std::string>& Model::equations_as_understood() const {
  return definition_->understood_equations;
}

std::string Model::title() const {
  const std::string_view first = trim(std::string_view(text()).substr(0, text().find('\n')));
  return first.starts_with('#') ? std::string(trim(first.substr(1))) : "";
}

std::vector<NamedValue> Model::parameters() const {
  std::vector<NamedValue> result;
  for (const model::Parameter& parameter : definition_->parameters) {
    result.push_back({parameter.name, parameter.value});
  }
  return result;
}

std::vector<NamedValue> Model::variables() const {
  std::vector<NamedValue> result;
  for (const model::Variable& variable : definition_->variables) {
    result.push_back({variable.name, variable.start});
  }
  return result;
}

std::vector<std::string> Model::point_names() const {
  std::vector<std::string> names;
  for (const model::Point& point : definition_->points) names.push_back(point.name);
  return names;
}

} // namespace bifscan
