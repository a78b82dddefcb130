// Multiplies out the parameters in derivatives, so that more of the work leaves the loop:
// 1 + h*(beta*x - alpha) becomes (1 - h*alpha) + (h*beta)*x, which is one fused operation.
#pragma once

#include "host/model/graph.hpp"

namespace bifscan {

/// The sums that `step` computes anyway are used as they are.
std::vector<NodeId> collect_terms(Graph& graph, const std::vector<NodeId>& derivatives,
                                  const std::vector<NodeId>& step);

} // namespace bifscan
