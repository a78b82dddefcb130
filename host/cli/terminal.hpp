// The terminal: progress, warnings and summaries, and the signals that stop a command.
#pragma once

#include "bifscan/execution.hpp"
#include "bifscan/model.hpp"
#include "bifscan/result.hpp"
#include "host/support/stopwatch.hpp"
#include "host/support/text_table.hpp"

#include <mutex>

namespace bifscan::cli {

/// Makes Ctrl-C and SIGTERM set the returned flag. A second Ctrl-C at a terminal ends the program
/// at once.
const std::atomic<bool>& catch_stop_signals();
/// Restores the default action of SIGINT and SIGTERM, for a command that has nothing to clean up.
void release_stop_signals();
/// The number of the signal that set the stop flag, or 0 if no signal has arrived.
int stop_signal();

/// Prints a run's progress bar, warnings and summary on standard error.
class Console {
public:
  explicit Console(bool quiet);
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console() { erase_bar(); }

  /// Makes the callbacks of `execution` report to this console.
  void attach(Execution& execution);
  /// Prints a model's equations as they were understood, if it uses a pasted notation.
  void show_equations(const Model& model);
  /// Prints the run's speed, the share of cells with each status, and the run's advice.
  void summarise(const Report& report);
  void advise(const Report& report);
  /// A warning is printed even under --quiet.
  void warn(const std::string& message);
  /// Prints a line, except under --quiet.
  void say(const std::string& line);

private:
  void show_progress(std::int64_t done, std::int64_t total);
  void erase_bar();

  bool quiet_;
  bool shows_bar_;
  bool is_bar_visible_ = false;
  std::int64_t done_at_start_ = -1;
  Stopwatch since_start_;
  Stopwatch since_drawn_;
  std::mutex mutex_;
};

/// A line for each device's share of the cells, or no lines if one device computed them all.
std::vector<std::string> contribution_lines(const std::vector<Contribution>& contributions);

/// Prints rows in aligned columns on standard output.
void print_table(const std::vector<TableRow>& rows);

} // namespace bifscan::cli
