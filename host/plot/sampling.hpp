// Reads a dataset of any size into the pixels of a frame, a chunk at a time.
#pragma once

#include "host/plot/subject.hpp"
#include "host/store/grid.hpp"

namespace bifscan {

constexpr int no_cell = -1;

/// For each of `pixels` along `scale`, the nearest of the cells at `coordinates`, or no_cell.
std::vector<int> nearest_cells(const std::vector<double>& coordinates, const Scale& scale,
                               int pixels);

/// The part of `dataset` that keeps the dimensions in `shown` whole and cuts the others as --slice
/// says, or else in the middle. `caption` gets the cuts in words.
Box sliced(const Subject& subject, const Dataset& dataset, const std::vector<std::string>& shown,
           const FigureOptions& options, std::string& caption);

/// One cell's value for each pixel, from the top left; NaN where there is no cell. No value is ever
/// an average: the mean of two codes means nothing, and that of two exponents can mislead.
std::vector<double> sample_plane(const Subject& subject, const Dataset& dataset, const Box& box,
                                 const std::vector<int>& columns, const std::vector<int>& rows);

} // namespace bifscan
