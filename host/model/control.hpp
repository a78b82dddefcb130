// Chaos control, as a transformation of any model. Both controllers leave fixed points in place.
#pragma once

#include "host/model/definition.hpp"

namespace bifscan {

/// x' = mix f(x) + (1 - mix) x. Adds the parameter `mix`, which is 1 until it is set.
Definition with_hybrid_control(Definition model);

/// Adds -k_x (x - x*) - k_y (y - y*) ... to the equations of the variables in `acted_on`, and the
/// gains as parameters, which are 0 until they are set. The target is `point`, or if that is null
/// the fixed point that Newton's method reaches from `guess`.
Definition with_feedback_control(Definition model, const std::vector<int>& acted_on,
                                 const Point* point, const std::vector<double>& guess);

} // namespace bifscan
