// A dataset as a curve along one axis.
#pragma once

#include "host/plot/subject.hpp"

namespace bifscan {

/// A panel with that dataset of each subject. An exponent's range leaves out the deepest dips,
/// which are infinitely deep where a cycle is superstable.
void draw_curves(const Sheet& sheet, const std::vector<const Subject*>& subjects,
                 const Dataset& dataset, const Scale& x, const FigureOptions::Limits& limits);

} // namespace bifscan
