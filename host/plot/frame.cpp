#include "host/plot/frame.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace bifscan {
namespace {

constexpr double left_margin = 54;
constexpr double bottom_margin = 34;
constexpr double gap = 7;
constexpr double tick_length = 3.5;
constexpr double tick_size = 9;

} // namespace

Frame::Frame(Canvas& canvas, const Rectangle& room, Scale x, Scale y, bool labels_x)
    : canvas_(&canvas), x_(std::move(x)), y_(std::move(y)), labels_x_(labels_x),
      left_(left_margin) {
  const double height = std::max(room.height - gap - (labels_x ? bottom_margin : 0), 8.0);
  y_ticks_ = y_.ticks(std::max(3.0, height / 48));
  for (const Tick& tick : y_ticks_)
    left_ = std::max(left_, canvas.width_of(tick.label, tick_size) + 22);
  area_ = canvas.snapped(
      {room.left + left_, room.top + gap / 2, std::max(room.width - left_ - 2 * gap, 8.0), height});
}

Spot Frame::spot(double x, double y) const {
  return {area_.left + x_.share_of(x) * area_.width,
          area_.bottom() - y_.share_of(y) * area_.height};
}

void Frame::curve(std::span<const double> xs, std::span<const double> ys, const Pen& pen) const {
  const double pixel = area_.width / columns();
  std::vector<Spot> spots;
  for (std::size_t i = 0; i < xs.size();) {
    // Of a run of points in one column of pixels: the first, the highest, the lowest and the last.
    const Spot first = spot(xs[i], ys[i]);
    Spot last = first;
    double top = first.y;
    double bottom = first.y;
    const std::size_t begin = i++;
    for (; i < xs.size(); ++i) {
      const Spot next = spot(xs[i], ys[i]);
      if (!(std::abs(next.x - first.x) < pixel) || std::isnan(next.y) != std::isnan(first.y)) break;
      last = next;
      top = std::min(top, next.y);
      bottom = std::max(bottom, next.y);
    }
    spots.push_back(first);
    if (i - begin > 2) spots.insert(spots.end(), {{first.x, top}, {last.x, bottom}});
    if (i - begin > 1) spots.push_back(last);
  }
  canvas_->clip(area_);
  canvas_->line(spots, pen);
  canvas_->unclip();
}

void Frame::dots(Image& image, std::span<const double> xs, std::span<const double> ys,
                 Colour colour, double radius) const {
  const double reach = std::max(radius * image.width / area_.width, 0.6);
  const int half = static_cast<int>(std::ceil(reach));
  for (std::size_t i = 0; i < xs.size(); ++i) {
    const double x = x_.share_of(xs[i]) * image.width;
    const double y = (1 - y_.share_of(ys[i])) * image.height;
    if (!(x >= 0 && x <= image.width && y >= 0 && y <= image.height)) continue;
    const auto [column, row] = std::pair(static_cast<int>(x), static_cast<int>(y));
    for (int r = std::max(row - half, 0); r <= std::min(row + half, image.height - 1); ++r) {
      for (int c = std::max(column - half, 0); c <= std::min(column + half, image.width - 1); ++c) {
        const double cover =
            std::clamp(reach + 0.5 - std::hypot(c + 0.5 - x, r + 0.5 - y), 0.0, 1.0);
        image.at(c, r) = blend(image.at(c, r), colour, cover);
      }
    }
  }
}

void Frame::zero_line() const {
  if (y_.low < 0 && y_.high > 0)
    canvas_->line({spot(x_.low, 0), spot(x_.high, 0)}, {faint_ink, 0.6, true});
}

void Frame::axes() const {
  Canvas& canvas = *canvas_;
  canvas.outline(area_, {});
  std::vector<Tick> along = x_.ticks(std::max(3.0, area_.width / 70));
  const double widest = along.empty() ? 0 : canvas.width_of(along.back().label, tick_size);
  if ((widest + 10) * static_cast<double>(along.size()) > area_.width)
    along = x_.ticks(std::max(1.5, area_.width / (2 * widest + 20)));
  for (const Tick& tick : along) {
    const double x = spot(tick.value, y_.low).x;
    canvas.line({{x, area_.bottom()}, {x, area_.bottom() + tick_length}}, {});
    if (labels_x_) canvas.text({x, area_.bottom() + 11}, tick.label, {0.5, tick_size});
  }
  for (const Tick& tick : y_ticks_) {
    const double y = spot(x_.low, tick.value).y;
    canvas.line({{area_.left, y}, {area_.left - tick_length, y}}, {});
    canvas.text({area_.left - 5.5, y}, tick.label, {1, tick_size});
  }
  if (labels_x_)
    canvas.text({area_.left + area_.width / 2, area_.bottom() + 26}, x_.label, {0.5, 11.5});
  const double size =
      11.5 * std::min(1.0, (area_.height + gap) / (canvas.width_of(y_.label, 11.5) + 1));
  canvas.text({area_.left - left_ + 8, area_.top + area_.height / 2}, y_.label, {0.5, size, false});
}

std::vector<Rectangle> tiled(const Rectangle& room, std::size_t count) {
  const double fitting = std::sqrt(static_cast<double>(count) * room.height / room.width);
  const std::size_t rows = std::clamp<std::size_t>(std::lround(fitting), 1, count);
  const std::size_t columns = (count + rows - 1) / rows;
  const double width = room.width / static_cast<double>(columns);
  const double height = room.height / static_cast<double>(rows);
  std::vector<Rectangle> parts(count);
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t row = i / columns;
    parts[i] = {room.left + static_cast<double>(i % columns) * width,
                room.top + static_cast<double>(row) * height, width, height};
  }
  return parts;
}

std::vector<Rectangle> stacked(const Rectangle& room, const std::vector<double>& heights) {
  const double unit =
      (room.height - bottom_margin) / std::accumulate(heights.begin(), heights.end(), 0.0);
  std::vector<Rectangle> parts;
  parts.reserve(heights.size());
  for (const double height : heights) {
    parts.push_back(
        {room.left, parts.empty() ? room.top : parts.back().bottom(), room.width, height * unit});
  }
  parts.back().height += bottom_margin;
  return parts;
}

void head(Canvas& canvas, Rectangle& room, const std::string& words, double size) {
  if (words.empty()) return;
  const double usable = room.width - left_margin;
  const double fitted = size * std::min(1.0, usable / canvas.width_of(words, size));
  canvas.text({room.left + left_margin - gap + usable / 2, room.top + 0.7 * size}, words,
              {0.5, fitted});
  room.top += 1.35 * size;
  room.height -= 1.35 * size;
}

} // namespace bifscan
