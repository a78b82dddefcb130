// How the values of a plane become colours, and the legend that says so.
#pragma once

#include "host/plot/subject.hpp"

#include <functional>

namespace bifscan {

struct Colouring {
  /// Of a cell with this value, and this value of the companion dataset.
  std::function<Colour(double, double)> colour;
  Legend legend = {};
  std::optional<ColourScale> bar = {};
};

/// The dataset that explains the cells which `dataset` leaves blank: usually `status`.
std::string companion_of(const Subject& subject, const Dataset& dataset);

/// From a fair sample of the plane, so that the legend names only what is there.
Colouring choose_colouring(const Subject& subject, const Dataset& dataset,
                           const std::vector<double>& values, const std::vector<double>& companions,
                           const FigureOptions& options);

/// A flag's meaning as a reader would say it.
std::string in_words(const Dataset& dataset, double code);

} // namespace bifscan
