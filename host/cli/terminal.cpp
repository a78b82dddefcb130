#include "host/cli/terminal.hpp"

#include "host/support/control_characters.hpp"
#include "host/support/text.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>

namespace bifscan::cli {
namespace {

std::atomic<bool> is_stopping = false;
std::atomic<int> caught_signal = 0;

void on_stop_signal(int number) {
  // A second signal ends the program at once only if a person pressed Ctrl-C at a terminal, because
  // `timeout` and mpirun may deliver one request to stop as two signals.
  if (is_stopping.exchange(true) && number == SIGINT && isatty(STDERR_FILENO) != 0)
    _exit(128 + number);
  caught_signal = number;
}

} // namespace

const std::atomic<bool>& catch_stop_signals() {
  static_cast<void>(std::signal(SIGINT, on_stop_signal));
  static_cast<void>(std::signal(SIGTERM, on_stop_signal));
  static_cast<void>(
      std::signal(SIGXFSZ, SIG_IGN)); // a limit on file size is then an ordinary write error
  return is_stopping;
}

void release_stop_signals() {
  static_cast<void>(std::signal(SIGINT, SIG_DFL));
  static_cast<void>(std::signal(SIGTERM, SIG_DFL));
  if (caught_signal != 0) static_cast<void>(std::raise(caught_signal));
}

int stop_signal() { return caught_signal; }

Console::Console(bool quiet) : quiet_(quiet), shows_bar_(!quiet && isatty(STDERR_FILENO) != 0) {}

void Console::attach(Execution& execution) {
  execution.on_progress = [this](std::int64_t done, std::int64_t total) {
    show_progress(done, total);
  };
  execution.on_warning = [this](const std::string& message) { warn(message); };
}

void Console::warn(const std::string& message) {
  erase_bar();
  fmt::print(stderr, "bifscan: warning: {}\n", escaped_text(message));
}

void Console::say(const std::string& line) {
  erase_bar();
  if (!quiet_) fmt::print(stderr, "{}\n", escaped_line(line));
}

void Console::show_equations(const Model& model) {
  if (!model.equations_as_understood().empty()) say(model.name() + " is read as:");
  for (const std::string& equation : model.equations_as_understood()) say("    " + equation);
}

void Console::summarise(const Report& report) {
  if (!report.backend.empty() && (report.cells > 1 || report.steps > 0)) {
    const auto computed = static_cast<double>(report.cells - report.resumed_cells);
    const std::string speed = report.steps > 0
                                  ? fmt::format("{:.3g} steps a second",
                                                static_cast<double>(report.steps) / report.seconds)
                                  : fmt::format("{:.3g} cells a second", computed / report.seconds);
    say(fmt::format("{} ({}): {} cell{} in {}, {}", report.backend, report.device,
                    with_commas(report.cells), report.cells == 1 ? "" : "s",
                    duration_text(report.seconds), speed));
  }
  for (const std::string& line : contribution_lines(report.contributions)) say(line);
  if (report.resumed_cells > 0)
    say(fmt::format("resumed: {} cells were already done", with_commas(report.resumed_cells)));
  std::vector<std::string> shares;
  for (const Share& share : report.shares) {
    const double percent =
        100 * static_cast<double>(share.cells) / static_cast<double>(report.cells);
    shares.push_back(percent < 0.1 ? "<0.1% " + share.name
                                   : fmt::format("{:.1f}% {}", percent, share.name));
  }
  if (!shares.empty()) say(join(shares));
  advise(report);
}

void Console::advise(const Report& report) {
  for (const std::string& advice : report.advice) say("advice: " + advice);
}

void Console::show_progress(std::int64_t done, std::int64_t total) {
  constexpr int width = 30;
  if (done_at_start_ < 0) {
    done_at_start_ = done;
    since_start_ = {};
  }
  if (!shows_bar_ || since_drawn_.seconds() < 0.1) return;
  since_drawn_ = {};
  const double share = static_cast<double>(done) / static_cast<double>(total);
  const auto filled = static_cast<std::size_t>(share * width);
  const double left = since_start_.seconds() * static_cast<double>(total - done) /
                      static_cast<double>(done - done_at_start_);
  const std::lock_guard lock(mutex_);
  fmt::print(stderr, "\r[{}{}] {:3.0f}%  {}\x1b[K", std::string(filled, '#'),
             std::string(width - filled, '.'), 100 * share,
             done > done_at_start_ ? duration_text(left) + " left" : "");
  is_bar_visible_ = true;
}

void Console::erase_bar() {
  const std::lock_guard lock(mutex_);
  if (is_bar_visible_) static_cast<void>(std::fputs("\r\x1b[K", stderr));
  is_bar_visible_ = false;
}

std::vector<std::string> contribution_lines(const std::vector<Contribution>& contributions) {
  double total = 0;
  for (const Contribution& one : contributions) total += static_cast<double>(one.cells);
  std::vector<std::string> lines;
  for (const auto& [backend, device, cells] : contributions) {
    if (contributions.size() > 1)
      lines.push_back(fmt::format("{:5.1f}% of the cells on {} ({})",
                                  100 * static_cast<double>(cells) / total, backend, device));
  }
  return lines;
}

void print_table(const std::vector<TableRow>& rows) { fmt::print("{}", table_text(rows)); }

} // namespace bifscan::cli
