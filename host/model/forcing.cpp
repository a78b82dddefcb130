#include "host/model/forcing.hpp"

#include "host/model/functions.hpp"
#include "host/model/substitute.hpp"
#include "host/model/term.hpp"

#include <algorithm>
#include <numbers>
#include <set>

namespace bifscan::model {
namespace {

/// Writes each expression as a rate times the time plus a periodic part, and collects the
/// frequencies of the periodic parts. The map repeats if every equation has the rate 0.
class PeriodAnalysis {
public:
  PeriodAnalysis(Graph& graph, const std::vector<NodeId>& roots) : graph_(graph) {
    const std::vector<int> uses = graph.count_uses(roots);
    rates_.assign(uses.size(), {&graph, graph.constant(0)});
    for (NodeId id = 0; id < std::ssize(uses); ++id) {
      if (uses[id] > 0) rates_[id] = rate_of(graph[id]);
    }
    for (const NodeId root : roots) repeats_ = repeats_ && rates_[root].is_zero();
  }

  bool has_time() const { return has_time_; }

  NodeId period() const {
    NodeId period = graph_.constant(repeats_ ? 1 : 0);
    for (const NodeId frequency : repeats_ ? frequencies_ : std::set<NodeId>())
      period = graph_.call("common_period", {period, frequency});
    return period;
  }

private:
  Term number(double value) const { return {&graph_, graph_.constant(value)}; }

  Term rate_of(const Node& node) {
    has_time_ = has_time_ || node.op == Op::time;
    if (node.op == Op::time) return number(1);
    if (std::ranges::all_of(node.used_operands(), [&](NodeId id) { return rates_[id].is_zero(); }))
      return number(0);
    const bool is_binary = node.operands[1] != no_node;
    const Term a{&graph_, node.operands[0]};
    const Term b = is_binary ? Term{&graph_, node.operands[1]} : number(0);
    const Term da = rates_[a.id];
    const Term db = is_binary ? rates_[b.id] : number(0);
    if (node.op == Op::negate) return -da;
    if (node.op == Op::add) return da + db;
    if (node.op == Op::subtract) return da.id == db.id ? number(0) : da - db;
    if (node.op == Op::multiply && !(a.varies() && b.varies())) return da * b + a * db;
    if (node.op == Op::divide && !b.varies()) return da / b;

    const std::string_view name = node.op == Op::call ? function_at(node.index).name : "";
    const bool is_staircase = name == "floor" || name == "ceil";
    if (name == "sin" || name == "cos") add_frequency(da / number(2 * std::numbers::pi));
    else if (name == "tan") add_frequency(da / number(std::numbers::pi));
    else if (name == "mod" && !b.varies()) add_frequency(da / b);
    else if (name == "pow" && graph_.is_constant(a.id, -1)) add_frequency(db / number(2));
    else if (is_staircase) add_frequency(da);
    else repeats_ = false;
    return is_staircase ? da : number(0);
  }

  void add_frequency(Term frequency) { frequencies_.insert(frequency.id); }

  Graph& graph_;
  std::vector<Term> rates_;
  std::set<NodeId> frequencies_;
  bool has_time_ = false;
  bool repeats_ = true;
};

} // namespace

NodeId sequence_of(Graph& graph, const std::vector<NodeId>& values) {
  const int length = static_cast<int>(values.size());
  const NodeId place = graph.call("mod", {graph.leaf(Op::time, 0), graph.constant(length)});
  NodeId result = values.back();
  for (int next = length - 1; next > 0; --next) {
    if (values[next - 1] != values[next])
      result = graph.call("if_less", {place, graph.constant(next), values[next - 1], result});
  }
  return result;
}

NodeId noise_of(Definition& model, const std::string& distribution,
                const std::vector<NodeId>& arguments, int source) {
  Graph& graph = model.graph;
  // On an axis of seeds, a value can differ from a whole number in its last bits, or be -0.
  // Rounding and adding 0 remove both differences.
  const NodeId seed = graph.add(
      graph.call("rint", {graph.leaf(Op::parameter, model.seed.value_or(0))}), graph.constant(0));
  const NodeId number = graph.constant(source);
  const NodeId standard =
      graph.call(distribution + "_draw", {seed, number, graph.leaf(Op::time, 0)});
  const NodeId spread =
      distribution == "normal" ? arguments[1] : graph.subtract(arguments[1], arguments[0]);
  return graph.add(arguments[0], graph.multiply(spread, standard));
}

bool has_only_usual_forcing(const Definition& model) {
  struct Dependence {
    bool on_state = false;
    bool on_bare_time = false;
  };
  const Graph& graph = model.graph;
  const std::vector<NodeId> equations = equations_of(model);
  const std::vector<int> uses = graph.count_uses(equations);
  std::vector<Dependence> all(uses.size());
  for (NodeId id = 0; id < graph.size(); ++id) {
    if (uses[id] == 0) continue;
    const Node node = graph[id];
    const std::string_view name = node.op == Op::call ? function_at(node.index).name : "";
    const bool compares = name.starts_with("if_");
    Dependence own{node.op == Op::state, node.op == Op::time};
    for (const NodeId operand :
         node.used_operands().first(compares ? 2 : node.used_operands().size()))
      own = {own.on_state || all[operand].on_state, own.on_bare_time || all[operand].on_bare_time};
    const bool is_periodic = name == "sin" || name == "cos" || name == "tan" || name == "mod" ||
                             name.ends_with("_draw") ||
                             (name == "pow" && graph.is_constant(node.operands[0], -1));
    const bool is_sum = node.op == Op::add || node.op == Op::subtract || node.op == Op::negate;
    if (own.on_state && own.on_bare_time && !is_sum && !is_periodic) return false;
    if ((node.op == Op::divide || name == "mod") && all[node.operands[1]].on_bare_time)
      return false;
    if (is_periodic || compares) own.on_bare_time = false;
    for (const NodeId branch : node.used_operands().last(compares ? 2 : 0))
      own = {own.on_state || all[branch].on_state, own.on_bare_time || all[branch].on_bare_time};
    all[id] = own;
  }
  return std::ranges::none_of(equations, [&](NodeId id) { return all[id].on_bare_time; });
}

void find_forcing_period(Definition& model) {
  Graph graph = model.graph;
  const std::vector<NodeId> equations = equations_of(model);
  const PeriodAnalysis analysis(graph, equations);
  if (!analysis.has_time()) return;
  model.forcing_period = analysis.period();

  // The time is counted modulo the period anyway, so mod(time, period) is replaced by the time.
  const std::vector<NodeId> simpler = rewritten(
      graph, equations, graph.count_uses(equations), [&](const Node& node, const auto& /*copies*/) {
        const bool is_idle = node.op == Op::call && function_at(node.index).name == "mod" &&
                             graph[node.operands[0]].op == Op::time &&
                             node.operands[1] == model.forcing_period &&
                             !graph.is_constant(model.forcing_period, 0);
        return is_idle ? node.operands[0] : no_node;
      });
  for (int i = 0; i < model.dimension(); ++i) model.variables[i].next = simpler[i];
  model.graph = std::move(graph);
}

Definition stroboscopic_map(Definition model, int steps) {
  Graph& graph = model.graph;
  const std::vector<NodeId> equations = equations_of(model);
  const std::vector<int> uses = graph.count_uses(equations);
  std::vector<NodeId> state(equations.size(), no_node);
  for (int time = 0; time < steps; ++time) {
    const std::vector<NodeId> next =
        rewritten(graph, equations, uses, [&](const Node& node, const auto& /*copies*/) {
          return node.op == Op::time    ? graph.constant(time)
                 : node.op == Op::state ? state[node.index]
                                        : no_node;
        });
    for (int i = 0; i < model.dimension(); ++i) {
      Variable& variable = model.variables[i];
      variable.next = next[i];
      variable.advance = no_node;
      state[i] = variable.is_wrapped() ? graph.call("mod", {next[i], variable.circle}) : next[i];
    }
  }
  model.forcing_period = no_node;
  return model;
}

} // namespace bifscan::model
