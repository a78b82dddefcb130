// The type of a fixed point.
#pragma once

#include "host/backend/reference/rules.hpp"
#include "kernels/launch.hpp"

#include <complex>

namespace bifscan::reference {

kernel::Stability stability_of(const std::vector<std::complex<double>>& multipliers);

/// One cell of a stability map. `x` is the guess going in, and the point or NaN coming out.
kernel::Linearisation linearise(Evaluator& map, const Rules& rules, StateVector& x);

} // namespace bifscan::reference
