// A panel: a rectangle of the page with two scales.
#pragma once

#include "host/plot/canvas.hpp"
#include "host/plot/scale.hpp"

namespace bifscan {

class Frame {
public:
  /// `room` includes the margins for ticks and labels. A panel that shares its horizontal axis with
  /// one below has no labels there, and no room for them.
  Frame(Canvas& canvas, const Rectangle& room, Scale x, Scale y, bool labels_x = true);

  Canvas& canvas() const { return *canvas_; }
  const Rectangle& area() const { return area_; }
  const Scale& x() const { return x_; }
  const Scale& y() const { return y_; }
  int columns() const { return canvas_->pixels_in(area_.width); }
  int rows() const { return canvas_->pixels_in(area_.height); }
  Spot spot(double x, double y) const;

  /// However many points there are, it draws a few for each column of pixels.
  void curve(std::span<const double> xs, std::span<const double> ys, const Pen& pen) const;
  /// Stamps discs into `image`, which covers the frame.
  void dots(Image& image, std::span<const double> xs, std::span<const double> ys, Colour colour,
            double radius) const;
  void zero_line() const;
  /// Last, so that they lie over the data.
  void axes() const;

private:
  Canvas* canvas_;
  Rectangle area_;
  Scale x_;
  Scale y_;
  bool labels_x_;
  double left_; // the margin for the vertical axis
  std::vector<Tick> y_ticks_;
};

/// Cuts `room` into `count` nearly square parts, row by row.
std::vector<Rectangle> tiled(const Rectangle& room, std::size_t count);
/// Cuts it into a stack with these relative heights; the last part gets room for labels on top of
/// that.
std::vector<Rectangle> stacked(const Rectangle& room, const std::vector<double>& heights);
/// Writes a heading, shrunk to fit if need be, and takes its height off the top of `room`.
void head(Canvas& canvas, Rectangle& room, const std::string& words, double size);

} // namespace bifscan
