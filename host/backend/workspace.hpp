// The memory and the kernels of one CPU thread or one CUDA stream. The CPU and CUDA backends differ
// only in how they implement this.
#pragma once

#include "host/backend/job.hpp"
#include "host/backend/selection.hpp"

#include <cstdint>

namespace bifscan {

class Workspace {
public:
  Workspace() = default;
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  virtual ~Workspace() = default;

  /// The most cells that it holds at a time.
  virtual std::size_t capacity() const = 0;
  /// A launch on fewer cells than this takes as long as one on this many.
  virtual std::size_t saturation() const = 0;

  /// Begins on `count` cells, all of them active, with every other array zero.
  virtual void load(const double* varied, std::size_t count) = 0;
  virtual void activate_all() = 0;
  /// Makes the busy cells that fit `selection` the active ones, packed together, and returns how
  /// many they are.
  virtual std::size_t activate(Selection selection) = 0;
  /// Runs a kernel on `launch.count` active cells from `first` on, and waits for it. It fills in
  /// the launch's pointers.
  virtual void run(Entry entry, kernel::Launch launch, std::size_t first) = 0;

  virtual std::int64_t sum_steps() = 0;
  virtual void fetch(Array array, std::byte* destination) = 0;
};

} // namespace bifscan
