#include "host/model/derivative.hpp"

#include "host/model/functions.hpp"

namespace bifscan {
namespace {

Term apply_rule(const Node& node, const Application& at) {
  const auto& [a, b, c, unused] = at.x;
  const auto& [da, db, dc, unused_too] = at.dx;
  switch (node.op) {
  case Op::negate: return -da;
  case Op::add: return da + db;
  case Op::subtract: return da - db;
  case Op::multiply: return da * b + a * db;
  case Op::fma: return da * b + a * db + dc;
  // The reciprocal is shared by all columns of the Jacobian.
  case Op::divide: return (b.number(1) / b) * (da - at.f * db);
  default: return function_at(node.index).derivative(at);
  }
}

} // namespace

std::vector<NodeId> directional_derivative(Graph& graph, const std::vector<NodeId>& roots,
                                           const std::vector<NodeId>& direction) {
  const NodeId zero = graph.constant(0);
  const std::vector<int> uses = graph.count_uses(roots);
  std::vector<NodeId> rate(uses.size(), zero);
  for (NodeId id = 0; id < std::ssize(uses); ++id) {
    const Node node = graph[id];
    if (uses[id] == 0 || !node.varies) continue;
    if (node.op == Op::state) rate[id] = direction[node.index];
    Application at{{&graph, id}, {}, {}};
    bool moves = false;
    for (std::size_t i = 0; i < node.used_operands().size(); ++i) {
      at.x[i] = {&graph, node.operands[i]};
      at.dx[i] = {&graph, rate[node.operands[i]]};
      moves = moves || !at.dx[i].is_zero();
    }
    if (moves) rate[id] = apply_rule(node, at).id;
  }
  std::vector<NodeId> result;
  result.reserve(roots.size());
  for (const NodeId root : roots) result.push_back(rate[root]);
  return result;
}

std::vector<NodeId> jacobian(Graph& graph, const std::vector<NodeId>& roots) {
  const std::size_t size = roots.size();
  std::vector<NodeId> entries(size * size);
  for (std::size_t column = 0; column < size; ++column) {
    std::vector<NodeId> direction(size, graph.constant(0));
    direction[column] = graph.constant(1);
    const std::vector<NodeId> rates = directional_derivative(graph, roots, direction);
    for (std::size_t row = 0; row < size; ++row) entries[row * size + column] = rates[row];
  }
  return entries;
}

} // namespace bifscan
