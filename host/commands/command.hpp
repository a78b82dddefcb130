// CommandRow, the description of a command. Each command has a folder beside this file with all its
// own code: how the command is planned, computed, stored, printed, verified and drawn. The folder
// provides one CommandRow, and host/run/commands.cpp lists the rows.
#pragma once

#include "host/commands/computation.hpp"
#include "host/figures/plot_input.hpp"

namespace bifscan::commands {

/// What a command prints on standard output. This decides whether the command needs an output file.
enum class Printing : std::uint8_t {
  nothing,     // the command prints nothing, and its whole answer is in the file
  from_file,   // the command writes its file, and prints a table made from that file
  from_memory, // the command prints its few values from datasets in memory, and needs no file
  from_search, // the command prints a list that it finds without making datasets
};

/// The figure that is being drawn, as passed to a command that adds lines and marks to it.
struct OverlayRequest {
  /// The results in the figure, with the overlays last.
  const std::vector<figures::PlotInput>& inputs;
  const FigureOptions& options;
  const Execution& execution;
};

/// How a command's result is drawn.
struct CommandFigure {
  /// Chooses the kind of figure. Throws InputError if the result cannot be drawn.
  const figures::FigureKind& (*kind)(const figures::PlotInput&, const FigureOptions&) = nullptr;
  /// How the cells are coloured. Null unless the result is a grid.
  const figures::GridStyle* style = nullptr;
  /// Whether the result consists of lines and marks, which are drawn over other results.
  bool is_overlay = false;
  /// Reads or computes the branches and curves to draw over the result. Null if the command has no
  /// overlays.
  void (*add_overlays)(figures::PlotInput&, const OverlayRequest&) = nullptr;
};

struct CommandRow {
  Command command;
  /// For the help: one line on what the command does, and the arguments of an example.
  std::string summary;
  std::string example;
  request::CommandSpec spec;

  /// Plans the computation. This function must be quick, and throws InputError for any fault in the
  /// request.
  std::unique_ptr<Computation> (*plan)(request::Setup) = nullptr;
  /// Throws InputError for options that conflict with the request. Null if the command needs no
  /// such check.
  void (*check_options)(const request::Invocation&) = nullptr;
  Printing (*printing)(const request::Invocation&) = [](const request::Invocation& /*call*/) {
    return Printing::nothing;
  };
  /// Whether a stopped run leaves a checkpoint.
  bool is_resumable = false;
  /// The approximate number of values that a result holds for each cell and state variable.
  std::int64_t (*values_per_variable)(const Request&) = [](const Request& /*request*/) {
    return std::int64_t{1};
  };
  /// The dataset whose entries are the rows of a CSV file.
  std::string csv_rows = "status";
  CommandFigure figure = {};

  bool makes_file() const { return spec.options.contains("output"); }
};

// The functions below are ready-made values for the members of a CommandRow.

template <class Kind> std::unique_ptr<Computation> plan_as(request::Setup setup) {
  return std::make_unique<Kind>(std::move(setup));
}

template <Printing printing> Printing always_prints(const request::Invocation& /*call*/) {
  return printing;
}

template <const figures::FigureKind& kind>
const figures::FigureKind& always_drawn_as(const figures::PlotInput& /*input*/,
                                           const FigureOptions& /*options*/) {
  return kind;
}

} // namespace bifscan::commands
