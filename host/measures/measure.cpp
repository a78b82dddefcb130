#include "host/measures/measure.hpp"

#include "host/support/fail.hpp"

#include <algorithm>

namespace bifscan::measures {

std::vector<const Measure*> measures_in(const Measures& chosen) {
  for (const std::string& name : chosen.others) {
    if (std::ranges::count(all_measures(), name, &Measure::name) == 0)
      refuse("--measure: there is no measure '{}'", name);
  }
  std::vector<const Measure*> measures;
  for (const Measure& measure : all_measures()) {
    if ((measure.member != nullptr && chosen.*measure.member) ||
        std::ranges::count(chosen.others, measure.name) > 0)
      measures.push_back(&measure);
  }
  return measures;
}

void select_measure(Measures& chosen, const Measure& measure) {
  if (measure.member != nullptr) chosen.*measure.member = true;
  else chosen.others.push_back(measure.name);
}

std::vector<MeasureDataset> datasets_of_measures(const Measures& chosen) {
  std::vector<MeasureDataset> datasets;
  std::size_t earlier_kernel_bytes = 0;
  for (const Measure* measure : measures_in(chosen)) {
    for (MeasureDataset dataset : measure->datasets) {
      if (dataset.source == kernel::Array::measure_values) dataset.offset += earlier_kernel_bytes;
      datasets.push_back(std::move(dataset));
    }
    if (measure->kernel) earlier_kernel_bytes += sizeof(double) * measure->kernel->value_count;
  }
  return datasets;
}

void add_measures(backend::Job& job, const Measures& chosen, const std::string& model_name) {
  for (const Measure* measure : measures_in(chosen)) {
    if (measure->needs_two_directions && job.system.dimension == 1) {
      refuse("--measure: {} compares two directions, and {} has only one variable", measure->name,
             model_name);
    }
    if (measure->needs_spectrum) job.exponent_count = job.system.dimension;
    if (measure->switch_in_job != nullptr) job.*measure->switch_in_job = true;
    if (measure->kernel) job.measures.push_back(*measure->kernel);
  }
  // Rotation numbers need a second pass over the orbit. If that pass runs, it also finds the range,
  // so the first pass need not.
  job.accumulates_range = job.has_range && !job.has_rotation;
  if (job.has_range || job.has_rotation) job.modules.push_back(compile::Module::summary);
}

} // namespace bifscan::measures

bool bifscan::Measures::needs_spectrum() const {
  return std::ranges::any_of(measures::measures_in(*this), &measures::Measure::needs_spectrum);
}
