// Symbolic differentiation, in forward mode: one new expression or so for each old one, so the
// derivatives of any model are only a constant factor larger than the model.
#pragma once

#include "host/model/graph.hpp"

namespace bifscan {

/// The derivatives of `roots` when state variable i changes at the rate `direction[i]`.
std::vector<NodeId> directional_derivative(Graph& graph, const std::vector<NodeId>& roots,
                                           const std::vector<NodeId>& direction);

/// Row by row, for a map with as many variables as `roots`.
std::vector<NodeId> jacobian(Graph& graph, const std::vector<NodeId>& roots);

} // namespace bifscan
