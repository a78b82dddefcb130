#include "host/plot/legend.hpp"

#include <algorithm>
#include <cmath>

namespace bifscan {
namespace {

constexpr double legend_size = 9.5;
constexpr double mark_width = 16;

void draw_entry(Canvas& canvas, Spot at, const LegendEntry& entry) {
  using enum LegendEntry::Mark;
  const Rectangle swatch{at.x + 3, at.y - 4.5, mark_width - 3, 9};
  if (entry.mark == patch) {
    canvas.fill(swatch, entry.colour);
    canvas.outline(swatch, {ink, 0.4});
  } else if (entry.mark == marker) {
    canvas.marker({at.x + mark_width - 5, at.y}, entry.corners, 3.2, entry.colour);
  } else {
    canvas.line({at, {at.x + mark_width, at.y}},
                {entry.colour, entry.mark == line ? 1.6 : 1, entry.mark == dashed_line});
  }
  canvas.text({at.x + mark_width + 4, at.y}, entry.words, {0, legend_size});
}

bool has_two_sides(const ColourScale& colours) {
  return colours.pivot && colours.scale.low < *colours.pivot && *colours.pivot < colours.scale.high;
}

} // namespace

void draw_legend(Canvas& canvas, Rectangle& room, const Legend& legend) {
  constexpr double row_height = 14;
  constexpr double indent = 50;
  std::vector<Spot> places;
  Spot next{room.left + indent, 0};
  for (const LegendEntry& entry : legend) {
    const double width = mark_width + 4 + canvas.width_of(entry.words, legend_size);
    if (!places.empty() && next.x + width > room.right())
      next = {room.left + indent, next.y + row_height};
    places.push_back(next);
    next.x += width + 12;
  }
  if (places.empty()) return;
  room.height -= next.y + row_height;
  for (std::size_t i = 0; i < legend.size(); ++i) {
    draw_entry(canvas, {places[i].x, room.bottom() + row_height / 2 + places[i].y}, legend[i]);
  }
}

double ColourScale::share_of(double value) const {
  if (!has_two_sides(*this)) return scale.share_of(value);
  const double centre = pivot.value_or(0);
  return 0.5 + 0.5 * (value - centre) / (value < centre ? centre - scale.low : scale.high - centre);
}

double ColourScale::value_at(double share) const {
  if (!has_two_sides(*this)) return scale.value_at(share);
  const double centre = pivot.value_or(0);
  return centre + (2 * share - 1) * (share < 0.5 ? centre - scale.low : scale.high - centre);
}

Colour ColourScale::colour(double value) const {
  if (!pivot) return ramp_colour(Ramp::sequential, scale.share_of(value));
  // The power spends more of each ramp near the pivot, where the structure is.
  const double reach = value < *pivot ? *pivot - scale.low : scale.high - *pivot;
  const double share = reach > 0 ? std::pow(std::abs(value - *pivot) / reach, 0.7) : 0;
  return ramp_colour(value < *pivot ? Ramp::below_zero : Ramp::above_zero, share);
}

void draw_colour_bar(Canvas& canvas, const Rectangle& plot, const ColourScale& colours) {
  const Rectangle bar = canvas.snapped({plot.right() + 10, plot.top, 11, plot.height});
  Image ramp(canvas.pixels_in(bar.width), canvas.pixels_in(bar.height));
  for (int row = 0; row < ramp.height; ++row) {
    std::fill_n(&ramp.at(0, row), ramp.width,
                colours.colour(colours.value_at(1 - (row + 0.5) / ramp.height)));
  }
  canvas.image(bar, ramp);
  canvas.outline(bar, {});

  std::vector<Tick> ticks = colours.scale.ticks(std::max(3.0, bar.height / 50));
  if (has_two_sides(colours)) {
    const double centre = colours.pivot.value_or(0);
    ticks = Scale{"", colours.scale.low, centre}.ticks(std::max(2.0, bar.height / 100));
    for (const Tick& tick :
         Scale{"", centre, colours.scale.high}.ticks(std::max(2.0, bar.height / 100)))
      ticks.push_back(tick);
    std::erase_if(ticks, [&](const Tick& tick) {
      return std::abs(colours.share_of(tick.value) - 0.5) < 0.02;
    });
    ticks.push_back({centre, display_number(centre)});
  }
  for (const Tick& tick : ticks) {
    const double y = bar.bottom() - colours.share_of(tick.value) * bar.height;
    canvas.line({{bar.right(), y}, {bar.right() + 3, y}}, {});
    canvas.text({bar.right() + 5, y}, tick.label, {0, 9});
  }
  const double size =
      10.5 * std::min(1.0, bar.height / (canvas.width_of(colours.scale.label, 10.5) + 1));
  canvas.text({bar.right() + 50, bar.top + bar.height / 2}, colours.scale.label,
              {0.5, size, false});
}

} // namespace bifscan
