#include "host/plot/profile.hpp"

#include "host/plot/colouring.hpp"
#include "host/plot/sampling.hpp"

#include <algorithm>
#include <cmath>

namespace bifscan {
namespace {

struct Series {
  const std::vector<double>* xs;
  std::vector<double> ys;
};

std::vector<Series> series_of(const std::vector<const Subject*>& subjects, const Dataset& dataset,
                              const FigureOptions& options) {
  std::vector<Series> all;
  for (const Subject* subject : subjects) {
    const Dataset own = subject->file.header(dataset.name);
    std::string unused;
    const bool shows_all = dataset.name == "spectrum" && options.slice.empty();
    const Box box = sliced(*subject, own, {subject->names.of_axis(0), shows_all ? "exponent" : ""},
                           options, unused);
    const std::vector<double> values = subject->file.read(dataset.name, box);
    const std::vector<double>& xs = subject->setup.axes[0].values;
    const std::size_t count = values.size() / xs.size();
    for (std::size_t k = 0; k < count; ++k) {
      Series& series = all.emplace_back(Series{&xs, std::vector<double>(xs.size())});
      for (std::size_t i = 0; i < xs.size(); ++i) series.ys[i] = values[i * count + k];
    }
  }
  return all;
}

Scale scale_for(const Dataset& dataset, const std::vector<Series>& all) {
  const bool is_exponent = dataset.name == "lyapunov" || dataset.name == "spectrum";
  std::vector<double> ends;
  for (const Series& series : all)
    ends.insert(ends.end(), {quantile(series.ys, is_exponent ? 0.02 : 0), quantile(series.ys, 1)});
  if (is_exponent) ends.push_back(0);
  return Scale::covering(dataset.name == "lyapunov" ? "Lyapunov exponent" : dataset.description,
                         ends, 0.08);
}

} // namespace

void draw_curves(const Sheet& sheet, const std::vector<const Subject*>& subjects,
                 const Dataset& dataset, const Scale& x, const FigureOptions::Limits& limits) {
  const std::vector<Series> all = series_of(subjects, dataset, sheet.options);
  const Frame frame(sheet.canvas, sheet.room, x, scale_for(dataset, all).limited(limits));
  const bool is_discrete = dataset.values.index() != 0;
  if (is_discrete || all[0].ys.size() < 64) {
    Image image(frame.columns(), frame.rows());
    for (std::size_t i = 0; i < all.size(); ++i)
      frame.dots(image, *all[i].xs, all[i].ys, series_colour(i), 1.5);
    sheet.canvas.image(frame.area(), std::move(image));
  }
  frame.zero_line();
  if (dataset.name == "spectral_radius")
    frame.curve(std::array{x.low, x.high}, std::array{1.0, 1.0}, {faint_ink, 0.6, true});
  for (std::size_t i = 0; i < all.size() && !is_discrete; ++i)
    frame.curve(*all[i].xs, all[i].ys, {series_colour(i), 0.7});
  frame.axes();
}

void draw_profile(Sheet sheet) {
  std::vector<const Subject*> subjects;
  Scale x = sheet.subjects[0].scale_of_axis(0);
  for (const Subject& subject : sheet.subjects) {
    subjects.push_back(&subject);
    x = joined(x, subject.scale_of_axis(0));
  }
  const Dataset dataset = sheet.subjects[0].chosen_dataset(sheet.options);
  Legend legend = sheet.legend_of_files();
  if (dataset.name == "spectrum" && sheet.options.slice.empty()) {
    legend.clear();
    for (const Subject* subject : subjects) {
      for (int rank = 1; rank <= subject->setup.system.dimension; ++rank) {
        legend.push_back({(subjects.size() > 1 ? subject->label + ": exponent " : "exponent ") +
                              std::to_string(rank),
                          series_colour(legend.size()), LegendEntry::Mark::line});
      }
    }
  }
  for (const Flag& flag : dataset.flags)
    legend.push_back({std::to_string(flag.value) + ": " + in_words(dataset, flag.value), white,
                      LegendEntry::Mark::line});
  draw_legend(sheet.canvas, sheet.room, legend);
  draw_curves(sheet, subjects, dataset, x.limited(sheet.options.xlim), sheet.options.ylim);
}

} // namespace bifscan
