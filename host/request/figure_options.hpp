// The options of a figure: those of `plot`, which every command that takes --plot has too.
#pragma once

#include "bifscan/plot.hpp"

#include <cstdint>
#include <span>

namespace bifscan {

enum class Arity : std::uint8_t { flag, single, repeated };

struct FigureOption {
  const char* name;
  Arity arity;
  const char* placeholder;
  const char* help;
  void (*apply)(FigureOptions&, const std::string& value);
};

std::span<const FigureOption> figure_options();

} // namespace bifscan
