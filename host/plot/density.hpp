// The picture of a bifurcation diagram.
#pragma once

#include "host/plot/subject.hpp"

namespace bifscan {

/// What a variable covers in a diagram.
Scale extent_of(const Subject& diagram, int variable);

/// Prints the visits of one variable in `colour` onto `image`, which covers `frame`.
void print_density(Image& image, const Frame& frame, const Subject& diagram, int variable,
                   Colour colour);

} // namespace bifscan
