// The rewrites that change how a step rounds. They are made here, once, for every backend; the
// compilers are forbidden to make their own.
#pragma once

#include "host/model/graph.hpp"

namespace bifscan {

/// Takes a state variable out of a sum whose terms all have it as a factor: x + h*(x - x*y) becomes
/// x*(1 + h*(1 - y)). The Jacobian can then reuse the bracket. Written differences stay as they
/// are, so what cancels exactly still does.
std::vector<NodeId> factor_out_variables(Graph& graph, const std::vector<NodeId>& roots,
                                         int dimension);

/// Gathers the parameters of a product into one factor, and turns division by a parameter into
/// multiplication. The arguments of jumps such as floor() are left as they are written.
std::vector<NodeId> gather_factors(Graph& graph, const std::vector<NodeId>& roots);

/// Makes a fused multiply-add of each sum with a product that nothing else needs.
class Fuser {
public:
  explicit Fuser(Graph& graph) : graph_(&graph) {}

  /// What an earlier call has decided stands, so the Jacobian cannot change the step's rounding.
  std::vector<NodeId> fuse(const std::vector<NodeId>& roots);

private:
  NodeId fuse_sum(NodeId id, const std::vector<int>& uses, const std::vector<bool>& was_computed);

  Graph* graph_;
  std::vector<NodeId> fused_;
  std::vector<NodeId> earlier_roots_;
};

} // namespace bifscan
