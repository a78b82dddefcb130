// A measure is a quantity that `scan --measure` stores for each cell. Each measure is one row of
// the table in table.cpp. The option, its help, the job and the datasets are all derived from that
// row.
#pragma once

#include "bifscan/request.hpp"
#include "bifscan/result.hpp"
#include "host/backend/job.hpp"

#include <span>

namespace bifscan::measures {

/// A dataset of a measure, and where the backends leave its values.
struct MeasureDataset {
  /// A name with "{}" in it, such as "{}_mean", stands for one dataset for each state variable.
  std::string name;
  std::string description;
  kernel::Array source = kernel::Array::measure_values;
  /// The offset of the value within a cell's part of `source`, in bytes. For a measure with its own
  /// kernel, the offset counts from that kernel's first value. For a dataset that exists for each
  /// variable, the unit is one state vector and not one byte.
  std::size_t offset = 0;
  /// An empty vector of the dataset's type.
  Values type = std::vector<double>();
  /// Whether the reference backend finds the value by another method, so that the last bits differ.
  bool is_inexact = false;
  /// Whether figures colour the value on a logarithmic scale, which suits a count of steps.
  bool is_logarithmic = false;
  /// Whether there is a value for each Lyapunov exponent, along a further dimension.
  bool is_for_each_exponent = false;

  bool is_for_each_variable() const { return name.find("{}") != std::string::npos; }
};

struct Measure {
  /// The name of the measure in --measure.
  std::string name;
  /// The member of the public struct that selects the measure. A measure without a member is
  /// selected by its name in Measures::others.
  bool Measures::*member = nullptr;
  /// The flag in the job that the measure sets, or null.
  bool backend::Job::*switch_in_job = nullptr;
  /// Whether the backends must find all Lyapunov exponents, and not only the largest.
  bool needs_spectrum = false;
  /// Whether the measure compares two tangent directions. A map of one variable has only one
  /// direction, and for a map with memory only one direction is computed.
  bool needs_two_directions = false;
  /// The measure's own kernel, or nothing if the measure needs none.
  std::optional<backend::MeasureKernel> kernel = {};
  std::vector<MeasureDataset> datasets = {};
};

/// All the measures, in the order in which their datasets are stored.
std::span<const Measure> all_measures();
/// The measures that `chosen` selects. Throws InputError if `chosen.others` has an unknown name.
std::vector<const Measure*> measures_in(const Measures& chosen);
void select_measure(Measures& chosen, const Measure& measure);

/// The datasets of the chosen measures, with offsets that count from the start of a cell's entry.
std::vector<MeasureDataset> datasets_of_measures(const Measures& chosen);

/// Extends a job that classifies orbits, so that it also computes the chosen measures. `model_name`
/// is used in error messages.
void add_measures(backend::Job& job, const Measures& chosen, const std::string& model_name);

} // namespace bifscan::measures
