// The progress of a run, in OUTPUT.checkpoint. HDF5 cannot hold it: a writer that is killed can
// leave the whole file unreadable. Here records are only appended, and each has a checksum.
//
// The checkpoint is also the lock that keeps a second run off the same output.
#pragma once

#include "host/request/run_file.hpp"
#include "host/support/files.hpp"
#include "host/support/stopwatch.hpp"

#include <functional>

namespace bifscan {

class Checkpoint {
public:
  /// Takes the lock. Throws InputError if the output or an earlier run's checkpoint is in the way.
  explicit Checkpoint(const Output& output);
  Checkpoint(const Checkpoint&) = delete;
  Checkpoint& operator=(const Checkpoint&) = delete;
  /// Removes the file unless it holds work.
  ~Checkpoint();

  static std::filesystem::path path_for(const std::filesystem::path& output);

  /// When resuming, passes each whole record to `replay` and skips damaged ones, whose number it
  /// returns. Throws InputError, naming the difference, if the earlier run had other settings.
  int begin(const Settings& settings, const std::function<void(std::string_view)>& replay);
  void append(std::string_view record);
  /// The output is whole, so the checkpoint can go.
  void finish() { holds_work_ = false; }

private:
  void lock();
  void write_record(std::string_view payload, std::uint32_t seed);

  Output output_;
  std::filesystem::path path_;
  Descriptor file_;
  std::uint32_t seed_ = 0;
  bool holds_work_ = false;
  Stopwatch since_sync_;
};

/// "--iterations was 100, and is now 200", or nothing if the two are the same.
std::optional<std::string> difference_between(const Settings& earlier, const Settings& now);

} // namespace bifscan
