#include "host/figures/canvas.hpp"

#include "host/figures/clipping.hpp"
#include "host/figures/png.hpp"
#include "host/support/context.hpp"
#include "host/support/control_characters.hpp"
#include "host/support/fail.hpp"
#include "host/support/installed_files.hpp"
#include "host/support/text.hpp"
#include "host/support/unicode.hpp"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <cairo.h>
#include <fontconfig/fontconfig.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace bifscan::figures {
namespace {

using Surface = std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)>;

constexpr const char* font_family = "DejaVu Sans";

/// Registers the font that the Python package includes for machines without fonts.
void register_packaged_font() {
  static const bool once = [] {
    for (const std::filesystem::path& font : glob_in_python_packages("bifscan/DejaVuSans.ttf"))
      return FcConfigAppFontAddFile(nullptr, reinterpret_cast<const FcChar8*>(font.c_str())) ==
             FcTrue;
    return false;
  }();
  static_cast<void>(once);
}

cairo_status_t append_bytes(void* text, const unsigned char* data, unsigned length) {
  static_cast<std::string*>(text)->append(reinterpret_cast<const char*>(data), length);
  return CAIRO_STATUS_SUCCESS;
}

/// Valid UTF-8 without the characters that Cairo or XML refuse.
std::string printable(const std::string& words) {
  std::u32string text = code_points(words);
  std::ranges::replace_if(
      text, [](char32_t c) { return is_control(c) || (c & 0xfffeU) == 0xfffe; }, U' ');
  return to_utf8(text);
}

std::string xml_escaped(const std::string& text) {
  std::string escaped;
  for (const char c : text)
    escaped += c == '&' ? "&amp;" : c == '<' ? "&lt;" : c == '>' ? "&gt;" : std::string(1, c);
  return escaped;
}

/// The page has the area of 640 by 480 points. The size in pixels therefore only sets the
/// resolution, and text keeps its size relative to the figure. A very narrow page gets a larger
/// area, since its labels would not fit otherwise.
double pixels_per_point(double wide, double high) {
  return std::min({std::sqrt(wide * high / (640 * 480)), wide / 360, high / 270});
}

} // namespace

struct Canvas::Cairo {
  std::string bytes;
  Surface surface{nullptr, cairo_surface_destroy};
  std::unique_ptr<cairo_t, decltype(&cairo_destroy)> context{nullptr, cairo_destroy};

  cairo_t* with_colour(Colour colour, double opacity = 1) const {
    cairo_set_source_rgba(context.get(), (colour >> 16) / 255.0, (colour >> 8 & 0xffU) / 255.0,
                          (colour & 0xffU) / 255.0, opacity);
    return context.get();
  }

  void stroke(const Pen& pen) const {
    const double dash = 3.5 * pen.width;
    cairo_set_dash(with_colour(pen.colour, pen.opacity), &dash, pen.is_dashed ? 1 : 0, 0);
    cairo_set_line_width(context.get(), pen.width);
    cairo_stroke(context.get());
  }

  void add_rectangle(const Rectangle& area) const {
    cairo_rectangle(context.get(), area.left, area.top, area.width, area.height);
  }
};

std::optional<FigureFormat> format_with_extension(const std::string& extension) {
  if (extension == ".png") return FigureFormat::png;
  if (extension == ".pdf") return FigureFormat::pdf;
  if (extension == ".svg") return FigureFormat::svg;
  return std::nullopt;
}

FigureFormat format_of(const std::filesystem::path& figure) {
  if (const auto format = format_with_extension(lower_case(figure.extension().string())))
    return *format;
  refuse("cannot draw {}: the name must end in .png, .pdf or .svg", figure.string());
}

Canvas::Canvas(FigureFormat format, int pixels_wide, int pixels_high, const Context* stop_context)
    : stop_context_(stop_context), format_(format),
      scale_(pixels_per_point(pixels_wide, pixels_high)), page_{0, 0, pixels_wide / scale_,
                                                                pixels_high / scale_},
      cairo_(std::make_unique<Cairo>()) {
  const auto create = format == FigureFormat::pdf ? cairo_pdf_surface_create_for_stream
                                                  : cairo_svg_surface_create_for_stream;
  cairo_->surface.reset(
      format == FigureFormat::png
          ? cairo_image_surface_create(CAIRO_FORMAT_RGB24, pixels_wide, pixels_high)
          : create(append_bytes, &cairo_->bytes, page_.width, page_.height));
  cairo_->context.reset(cairo_create(cairo_->surface.get()));
  cairo_t* context = cairo_->context.get();
  if (format == FigureFormat::png) cairo_scale(context, scale_, scale_);
  register_packaged_font();
  cairo_select_font_face(context, font_family, CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
  cairo_font_options_t* options = cairo_font_options_create();
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
  cairo_set_font_options(context, options);
  cairo_font_options_destroy(options);
  cairo_set_line_join(context, CAIRO_LINE_JOIN_ROUND);
  fill(page_, white);
}

Canvas::~Canvas() = default;

void Canvas::check_stop() const {
  if (stop_context_ != nullptr) stop_context_->check_stop();
}

int Canvas::pixels_in(double length) const {
  return std::max(1, static_cast<int>(std::lround(length * scale_)));
}

Rectangle Canvas::snapped(const Rectangle& area) const {
  return {pixels_in(area.left) / scale_, pixels_in(area.top) / scale_,
          pixels_in(area.width) / scale_, pixels_in(area.height) / scale_};
}

void Canvas::fill(const Rectangle& area, Colour colour, double opacity) {
  cairo_->add_rectangle(area);
  cairo_fill(cairo_->with_colour(colour, opacity));
}

void Canvas::outline(const Rectangle& area, const Pen& pen) {
  cairo_->add_rectangle(area);
  cairo_->stroke(pen);
}

void Canvas::line(const std::vector<PagePoint>& positions, const Pen& pen) {
  // A long line is drawn in several strokes. Cairo cannot be stopped within a stroke, and takes
  // many seconds to rasterise a dense one.
  constexpr std::size_t points_per_stroke = 512;
  const bool may_split = format_ == FigureFormat::png && !pen.is_dashed && pen.opacity == 1;
  check_stop();
  cairo_t* context = cairo_->context.get();
  for (const std::vector<PagePoint>& part : clip_polyline(page_, positions)) {
    cairo_new_sub_path(context);
    for (std::size_t i = 0; i < part.size(); ++i) {
      cairo_line_to(context, part[i].x, part[i].y);
      if (!may_split || i % points_per_stroke != points_per_stroke - 1) continue;
      cairo_->stroke(pen);
      check_stop();
      for (const PagePoint position : {part[i - 1], part[i]})
        cairo_line_to(context, position.x, position.y);
    }
  }
  cairo_->stroke(pen);
}

void Canvas::marker(PagePoint centre, int corners, double radius, Colour inside) {
  check_stop();
  constexpr double turn = 2 * std::numbers::pi;
  cairo_t* context = cairo_->context.get();
  cairo_new_path(context);
  if (corners == 0) cairo_arc(context, centre.x, centre.y, radius, 0, turn);
  for (int k = 0; k < corners; ++k) {
    cairo_line_to(context, centre.x + 1.25 * radius * std::sin(turn * k / corners),
                  centre.y - 1.25 * radius * std::cos(turn * k / corners));
  }
  cairo_close_path(context);
  cairo_fill_preserve(cairo_->with_colour(inside));
  cairo_->stroke({ink, 0.6});
}

void Canvas::image(const Rectangle& area, Image picture) {
  check_stop();
  const Surface source(cairo_image_surface_create_for_data(
                           reinterpret_cast<unsigned char*>(picture.pixels.data()),
                           CAIRO_FORMAT_RGB24, picture.width, picture.height, 4 * picture.width),
                       cairo_surface_destroy);
  cairo_t* context = cairo_->context.get();
  cairo_save(context);
  cairo_translate(context, area.left, area.top);
  cairo_scale(context, area.width / picture.width, area.height / picture.height);
  cairo_set_source_surface(context, source.get(), 0, 0);
  cairo_pattern_set_filter(
      cairo_get_source(context),
      CAIRO_FILTER_NEAREST); // interpolation would invent colours of categories
  cairo_paint(context);
  cairo_restore(context);
  cairo_surface_finish(source.get()); // a PDF takes its copy of the pixels now
}

double Canvas::width_of(const std::string& words, double size) {
  cairo_text_extents_t extents{};
  cairo_set_font_size(cairo_->context.get(), size);
  cairo_text_extents(cairo_->context.get(), printable(words).c_str(), &extents);
  return extents.x_advance;
}

double Canvas::size_to_fit(const std::string& words, double size, double length) {
  const double width = width_of(words, size);
  return width > length ? size * length / width : size;
}

void Canvas::text(PagePoint position, const std::string& words, const TextStyle& style) {
  const double drop = 0.36 * style.size; // from the middle of a digit to its baseline
  if (format_ == FigureFormat::svg) {    // Cairo would turn the letters into outlines
    svg_text_ += fmt::format(
        "<text transform=\"translate({:.2f} {:.2f}){}\" y=\"{:.2f}\" font-size=\"{:.2f}\" "
        "text-anchor=\"{}\">{}</text>\n",
        position.x, position.y, style.is_upright ? "" : " rotate(-90)", drop, style.size,
        style.anchor == 0   ? "start"
        : style.anchor == 1 ? "end"
                            : "middle",
        xml_escaped(printable(words)));
    return;
  }
  const double width = width_of(words, style.size);
  cairo_t* context = cairo_->with_colour(ink);
  cairo_save(context);
  cairo_translate(context, position.x, position.y);
  if (!style.is_upright) cairo_rotate(context, -std::numbers::pi / 2);
  cairo_move_to(context, -style.anchor * width, drop);
  cairo_show_text(context, printable(words).c_str());
  cairo_new_path(context);
  cairo_restore(context);
}

void Canvas::clip(const Rectangle& area) {
  cairo_->add_rectangle(area);
  cairo_clip(cairo_->context.get());
}

void Canvas::unclip() { cairo_reset_clip(cairo_->context.get()); }

std::string Canvas::finish() {
  cairo_surface_t* surface = cairo_->surface.get();
  cairo_status_t status = cairo_status(cairo_->context.get());
  if (format_ == FigureFormat::png && status == CAIRO_STATUS_SUCCESS) {
    cairo_surface_flush(surface);
    const std::size_t width = cairo_image_surface_get_width(surface);
    const auto* pixels = reinterpret_cast<const Colour*>(cairo_image_surface_get_data(surface));
    cairo_->bytes = encode_png({pixels, width * cairo_image_surface_get_height(surface)}, width);
  }
  cairo_surface_finish(surface);
  if (status == CAIRO_STATUS_SUCCESS) status = cairo_surface_status(surface);
  if (status != CAIRO_STATUS_SUCCESS)
    fail("Cairo could not draw the figure: {}", cairo_status_to_string(status));
  if (format_ == FigureFormat::svg) {
    cairo_->bytes.insert(
        cairo_->bytes.rfind("</svg>"),
        fmt::format("<style>image {{ image-rendering: pixelated }}</style>\n"
                    "<g font-family=\"{}, sans-serif\" fill=\"#{:06x}\">\n{}</g>\n",
                    font_family, ink, svg_text_));
  }
  return std::move(cairo_->bytes);
}

} // namespace bifscan::figures
