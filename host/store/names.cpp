#include "host/store/names.hpp"

#include <fmt/core.h>

#include <numeric>
#include <set>

namespace bifscan {
namespace {

struct Vocabulary {
  std::set<std::string> fixed;
  std::vector<std::string> patterns;
};

Vocabulary vocabulary_of(Command command) {
  switch (command) {
  case Command::diagram:
    return {{"status", "period", "lyapunov", "sample"}, {"{}", "{}_density", "{}_bin", "{}_start"}};
  case Command::scan:
    return {{"status", "period", "lyapunov", "spectrum", "exponent"},
            {"{}_min", "{}_max", "{}_mean", "{}_rotation"}};
  case Command::stability:
    return {{"status", "stability", "spectral_radius", "instability", "feasible"}, {"{}_fixed"}};
  case Command::basins:
    return {{"status", "period", "lyapunov", "basin", "attractor", "attractor_status",
             "attractor_period", "attractor_lyapunov", "attractor_share"},
            {"{}_final", "attractor_{}"}};
  case Command::orbit:
    return {{"status", "stability", "step", "separation"}, {"{}", "{}_perturbed"}};
  default:
    return {{"status", "stability", "node", "node_branch", "node_period", "node_value",
             "node_stability", "node_radius", "bifurcation", "bifurcation_type",
             "bifurcation_period", "bifurcation_value", "bifurcation_coefficient",
             "bifurcation_criticality"},
            {"node_{}", "bifurcation_{}"}};
  }
}

std::vector<Flag> numbered(const std::vector<std::string>& meanings) {
  std::vector<Flag> flags;
  flags.reserve(meanings.size());
  for (const std::string& meaning : meanings)
    flags.push_back({static_cast<int>(flags.size()), meaning});
  return flags;
}

} // namespace

Names::Names(const Setup& setup) {
  Vocabulary vocabulary = vocabulary_of(setup.request.command);
  const auto claim = [&](std::string name) {
    while (!vocabulary.fixed.insert(name).second) name += '_';
    return name;
  };
  for (const VariedAxis& axis : setup.axes)
    axes_.push_back(claim(axis.name + (axis.is_start ? "_init" : "")));
  for (const std::string& pattern : vocabulary.patterns) {
    for (int i = 0; i < setup.model.dimension(); ++i) {
      variables_[{pattern, i}] =
          claim(fmt::format(fmt::runtime(pattern), setup.model.variables[i].name));
    }
  }
  error_ = claim("lyapunov_error");
  rounds_ = claim("rounds");
}

std::vector<Flag> status_flags() {
  return numbered({"pending", "periodic", "quasiperiodic", "chaotic", "escaped", "undefined",
                   "unsettled", "repelling"});
}

std::vector<Flag> stability_flags() {
  return numbered({"no_fixed_point", "sink", "saddle", "source", "non-hyperbolic"});
}

std::vector<Flag> instability_flags() {
  return numbered({"none", "beyond_+1", "beyond_-1", "beyond_+1_and_-1", "complex_pair",
                   "complex_pair_and_beyond_+1", "complex_pair_and_beyond_-1", "all_three"});
}

Dataset make_scale(const std::string& name, const std::string& description, Values values) {
  const std::size_t size = std::visit([](const auto& typed) { return typed.size(); }, values);
  return {name, description, {name}, {size}, std::move(values)};
}

Dataset counting_scale(const std::string& name, const std::string& description, std::size_t count,
                       int first) {
  std::vector<std::int32_t> numbers(count);
  std::iota(numbers.begin(), numbers.end(), first);
  return make_scale(name, description, std::move(numbers));
}

Dataset axis_scale(const Setup& setup, const Names& names, std::size_t axis) {
  const VariedAxis& varied = setup.axes[axis];
  return make_scale(names.of_axis(axis), varied.is_start ? "start of " + varied.name : varied.name,
                    varied.values);
}

Dataset table_column(const Dataset& scale, const std::string& name, const std::string& description,
                     Values values, std::vector<Flag> flags) {
  return {name, description, scale.dimensions, scale.shape, std::move(values), std::move(flags)};
}

} // namespace bifscan
