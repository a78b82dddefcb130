#include "bifscan/plot.hpp"

#include "host/plot/palette.hpp"
#include "host/plot/scale.hpp"
#include "tests/support/helpers.hpp"

#include <cairo.h>

#include <cstring>

namespace bifscan::test {
namespace {

class Figure : public InFolder {
protected:
  std::string svg_of(const std::vector<std::filesystem::path>& results,
                     const FigureOptions& options = {}) const {
    plot(results, at("figure.svg"), options, true);
    return contents_of(at("figure.svg"));
  }

  /// The colours of the rectangle from a quarter to three quarters of the width, in these rows.
  std::vector<std::vector<Colour>> pixels_of(const std::filesystem::path& result,
                                             FigureOptions options, int first_row,
                                             int end_row) const {
    options.width = 400;
    options.height = 300;
    plot({result}, at("figure.png"), options, true);
    const std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)> image(
        cairo_image_surface_create_from_png(at("figure.png").c_str()), cairo_surface_destroy);
    EXPECT_EQ(cairo_image_surface_get_width(image.get()), 400);
    std::vector<std::vector<Colour>> rows;
    for (std::ptrdiff_t row = first_row; row < end_row; ++row) {
      std::vector<Colour>& line = rows.emplace_back(200);
      std::memcpy(line.data(), cairo_image_surface_get_data(image.get()) + row * 1600 + 400, 800);
      for (Colour& colour : line) colour &= 0xffffff;
    }
    return rows;
  }
};

auto shows(const std::vector<std::string>& labels) {
  std::vector<testing::Matcher<const std::string&>> each;
  each.reserve(labels.size());
  for (const std::string& label : labels) each.emplace_back(HasSubstr(">" + label + "</text>"));
  return testing::AllOfArray(each);
}

TEST_F(Figure, AnEvenlyFilledCircleIsAnEvenGreyWithAnyNumberOfBins) {
  for (const int bins : {37, 150, 512, 1999}) {
    const auto path =
        store(Command::diagram, "param w = 0; init x = 0.1; wrap x = 1; x' = x + 0.6180339887",
              "--vary w=0:1:3 --iterations 1e6 --bins " + std::to_string(bins),
              std::to_string(bins) + ".h5");
    std::vector<int> greys;
    for (const std::vector<Colour>& row : pixels_of(path, {}, 45, 175))
      greys.push_back(static_cast<int>(row[100] & 0xff));
    EXPECT_LE(std::ranges::max(greys) - std::ranges::min(greys), 1) << bins;
    EXPECT_NEAR(greys[0], 175, 10);
  }
}

TEST(Ticks, AreRound) {
  const auto labels = [](const Scale& scale) {
    std::string text;
    for (const Tick& tick : scale.ticks(5)) text += tick.label + " ";
    return text;
  };
  EXPECT_EQ(labels({"", -0.13, 0.87}), "0.0 0.2 0.4 0.6 0.8 ");
  EXPECT_EQ(labels({"", -260, 10}), "−250 −200 −150 −100 −50 0 ");
  EXPECT_EQ(labels({"", 3.5699, 3.57001}), "3.56990 3.56992 3.56994 3.56996 3.56998 3.57000 ");
  EXPECT_EQ(labels({"", 1e-9, 2, true}), "10⁻⁸ 10⁻⁶ 10⁻⁴ 10⁻² 10⁰ ");
}

TEST_F(Figure, EachKindHasItsLabelsAndItsLegendInWords) {
  const auto plane = store(Command::scan, "euler-lv",
                           "--vary h=1:2.4:60 --vary beta=1.7:3:60 --iterations 2000", "plane.h5");
  EXPECT_THAT(svg_of({plane}),
              shows({"h", "β", "escaped", "largest Lyapunov exponent", "0", "euler-lv"}));
  EXPECT_THAT(svg_of({plane}, {.datasets = {"period"}}),
              shows({"period 1", "quasiperiodic", "chaotic"}));
  EXPECT_THAT(svg_of({store(Command::stability, "euler-lv",
                            "--point interior --vary h=0.1:3:40 --vary beta=1:4:40", "s.h5")}),
              shows({"sink", "source", "saddle, not feasible"}));
  EXPECT_THAT(svg_of({store(Command::basins, "henon",
                            "--set a=0.9 --vary x=-2:2:20 --vary y=-1:1:20", "b.h5")}),
              shows({"x₀", "1: period 2", "escaped"}));
  EXPECT_THAT(svg_of({store(Command::orbit, "euler-lv", "--set h=2.1 --perturb x=1e-8", "o.h5")}),
              shows({"step", "separation", "orbit, perturbed"}));
  EXPECT_THAT(svg_of({store(Command::orbit, "euler-lv", "--vary h=1.3,2.1", "p.h5")}),
              shows({"h = 1.3", "h = 2.1"}));
  const auto free = store(Command::diagram, "logistic", "--vary r=2.8:4:100", "free.h5");
  const auto held = store(Command::diagram, "logistic",
                          "--vary r=2.8:4:100 --control hybrid --set mix=0.8", "held.h5");
  EXPECT_THAT(svg_of({free}, {.locate = true}), shows({"Lyapunov exponent", "flip", "unstable"}));
  EXPECT_THAT(svg_of({free, held}), shows({"uncontrolled", "hybrid control, mix = 0.8"}));
  EXPECT_THAT(svg_of({free}, {.title = "<b>&\x01"}), shows({"&lt;b&gt;&amp; "}));
  plot({free}, at("figure.pdf"));
  EXPECT_THAT(contents_of(at("figure.pdf")),
              testing::AllOf(testing::StartsWith("%PDF"), HasSubstr("/Image"), HasSubstr("/Font")));
}

TEST_F(Figure, ShrinkingNeverBlendsCategoriesAndUpIsUp) {
  // Periods 1 and 2 in stripes far finer than a pixel; above s = 1, every orbit escapes.
  const auto path = store(
      Command::scan,
      "param r = 0, s = 0\ninit x = 0.3\nx' = (2.85 + 0.4*sign(sin(r)) + 9*floor(s))*x*(1 - x)",
      "--vary r=1:5000:3000 --vary s=0:1.99:40 --measure period");
  const auto rows = pixels_of(path, {}, 40, 220);
  EXPECT_THAT(rows.front(), testing::Each(colour_of(Status::escaped)));
  EXPECT_THAT(std::set(rows.back().begin(), rows.back().end()),
              testing::UnorderedElementsAre(category_colour(0), category_colour(1)));
}

TEST_F(Figure, ThinBranchesAndChaoticBandsBothShow) {
  const auto path = store(Command::diagram, "logistic", "--vary r=3.1:4:2000");
  const auto darkness = [&](double low, double high) {
    std::vector<int> column;
    for (const auto& row : pixels_of(path, {.xlim = std::pair(low, high)}, 40, 170))
      column.push_back(255 - static_cast<int>(row[100] & 0xffU));
    return column;
  };
  EXPECT_THAT(darkness(3.1, 3.3), testing::AllOf(testing::Contains(testing::Gt(180)),
                                                 testing::Contains(0).Times(testing::Gt(120))));
  EXPECT_THAT(darkness(3.99, 4), testing::Each(testing::AllOf(testing::Gt(25), testing::Lt(180))));
}

TEST_F(Figure, ABadRequestIsRefusedAndLeavesNoFile) {
  const auto line = store(Command::scan, "logistic", "--vary r=3:4:10");
  const auto orbit = store(Command::orbit, "logistic", "", "orbit.h5");
  EXPECT_THAT(refusal_of([&] { plot({line}, at("f.jpg")); }), HasSubstr(".png, .pdf or .svg"));
  EXPECT_THAT(refusal_of([&] { plot({line}, at("f.png"), {.datasets = {"lyapunow"}}); }),
              HasSubstr("did you mean 'lyapunov'?"));
  EXPECT_THAT(refusal_of([&] { plot({line, orbit}, at("f.png")); }), HasSubstr("different kinds"));
  EXPECT_THAT(
      refusal_of([&] { plot({orbit}, at("f.png"), {.kind = FigureOptions::Kind::separation}); }),
      HasSubstr("--perturb"));
  EXPECT_THAT(files(), testing::ElementsAre("orbit.h5", "result.h5"));
}

} // namespace
} // namespace bifscan::test
