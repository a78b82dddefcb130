// A page to draw on with Cairo. In every format, positions are measured from the top left corner,
// in typographic points.
#pragma once

#include "host/figures/palette.hpp"
#include "host/support/context.hpp"

#include <filesystem>
#include <memory>
#include <optional>

namespace bifscan::figures {

struct PagePoint {
  double x = 0;
  double y = 0;

  bool operator==(const PagePoint&) const = default;
};

struct Rectangle {
  double left = 0;
  double top = 0;
  double width = 0;
  double height = 0;

  double right() const { return left + width; }
  double bottom() const { return top + height; }
};

struct Pen {
  Colour colour = ink;
  double width = 0.8;
  bool is_dashed = false;
  double opacity = 1;
};

struct TextStyle {
  /// The part of the text that lies at the given position: 0 is its start, 0.5 its middle, 1 its
  /// end.
  double anchor = 0.5;
  double size = 10.5;
  bool is_upright = true;
};

struct Image {
  Image(int columns, int rows)
      : width(columns), height(rows), pixels(static_cast<std::size_t>(columns) * rows, white) {}

  Colour& at(int column, int row) { return pixels[static_cast<std::size_t>(row) * width + column]; }

  int width;
  int height;
  std::vector<Colour> pixels;
};

enum class FigureFormat : std::uint8_t { png, pdf, svg };
/// The format for an extension in lower case, such as ".png", or none if no figure has it.
std::optional<FigureFormat> format_with_extension(const std::string& extension);
/// The format that the file's extension names. Throws InputError for any other extension.
FigureFormat format_of(const std::filesystem::path& figure);

class Canvas {
public:
  /// Drawing throws Interrupted once `stop_context` is stopped.
  Canvas(FigureFormat format, int pixels_wide, int pixels_high,
         const Context* stop_context = nullptr);
  Canvas(const Canvas&) = delete;
  Canvas& operator=(const Canvas&) = delete;
  ~Canvas();

  /// Throws Interrupted if the work is stopped. Long loops that prepare a drawing should call this.
  void check_stop() const;

  Rectangle page() const { return page_; }
  int pixels_in(double length) const;
  /// Moves `area` onto the grid of pixels, so that an image drawn in it is not resampled.
  Rectangle snapped(const Rectangle& area) const;

  void fill(const Rectangle& area, Colour colour, double opacity = 1);
  void outline(const Rectangle& area, const Pen& pen);
  /// Draws a polyline, with a gap wherever a coordinate is NaN.
  void line(const std::vector<PagePoint>& positions, const Pen& pen);
  /// Draws a disc if `corners` is 0, and otherwise a regular polygon.
  void marker(PagePoint centre, int corners, double radius, Colour inside);
  void image(const Rectangle& area, Image picture);
  /// Draws text, centred vertically on the position.
  void text(PagePoint position, const std::string& words, const TextStyle& style = {});
  double width_of(const std::string& words, double size);
  /// Returns `size`, or a smaller font size if the text would otherwise be longer than `length`.
  double size_to_fit(const std::string& words, double size, double length);

  /// Limits all drawing to `area`, until `unclip` is called.
  void clip(const Rectangle& area);
  void unclip();

  /// Ends the drawing, and returns the bytes of the file.
  std::string finish();

private:
  struct Cairo;
  const Context* stop_context_;
  FigureFormat format_;
  double scale_; // pixels per point
  Rectangle page_;
  std::string svg_text_;
  std::unique_ptr<Cairo> cairo_;
};

} // namespace bifscan::figures
