// What a researcher would write by hand: a plain OpenMP loop with a hand-written Jacobian and a
// logarithm at each step. bifscan's speed is stated as a ratio to this.
//
//   baseline MODEL LO HI N LO2 HI2 N2 TRANSIENT ITERATIONS EXPONENTS_FILE
#include <array>
#include <cmath>
#include <cstdio>
#include <fstream>
#include <string>
#include <vector>

namespace {

struct Pair {
  double x;
  double y;
};

/// The next state, and the Jacobian's rows.
struct Step {
  Pair next;
  Pair top;
  Pair bottom;
};

struct Henon {
  static constexpr Pair start{0.1, 0.1};
  double a;
  double b;

  Step operator()(double x, double y) const {
    return {{1 - a * x * x + y, b * x}, {-2 * a * x, 1}, {b, 0}};
  }
};

struct EulerLv {
  static constexpr Pair start{0.5, 0.4};
  static constexpr double alpha = 1.6;
  double h;
  double beta;

  Step operator()(double x, double y) const {
    return {{x + h * (x - x * x - x * y), y + h * (beta * x * y - alpha * y)},
            {1 + h * (1 - 2 * x - y), -h * x},
            {h * beta * y, 1 + h * (beta * x - alpha)}};
  }
};

struct Conformable {
  static constexpr Pair start{0.5, 0.1};
  double b;
  double r;
  double s = std::pow(0.3, 0.7) / 0.7;

  Step operator()(double x, double y) const {
    const double prey = std::exp(s * (r * (1 - x) - b * y));
    const double predator = std::exp(s * (b * x - 2));
    return {{x * prey, y * predator},
            {prey * (1 - s * r * x), -s * b * x * prey},
            {s * b * y * predator, predator}};
  }
};

struct Overcrowding {
  static constexpr Pair start{0.7, 0.4};
  double h;
  double alpha;
  double s = std::pow(h, alpha) / std::tgamma(1 + alpha);

  Step operator()(double x, double y) const {
    const double prey = 1.38 - 0.18 * y - 1.1 * x;
    const double predator = 0.02 * x - 0.01 - 0.9 * y;
    return {{x + s * x * prey, y + s * y * predator},
            {1 + s * (prey - 1.1 * x), -0.18 * s * x},
            {0.02 * s * y, 1 + s * (predator - 0.9 * y)}};
  }
};

struct Axis {
  double first;
  double last;
  int count;

  double at(int i) const { return count == 1 ? first : first + (last - first) * i / (count - 1); }
};

struct Work {
  Axis across;
  Axis up;
  int transient;
  int iterations;
};

constexpr int bins = 512;
using Histogram = std::array<unsigned, bins>;

void count_visit(Histogram& histogram, double value, double top) {
  const int bin = static_cast<int>(value * (bins / top));
  if (bin >= 0 && bin < bins) ++histogram[bin];
}

template <bool draws, class Map>
double exponent_of(const Map& map, const Work& work, std::array<Histogram, 2>* density) {
  Pair state = Map::start;
  for (int step = 0; step < work.transient; ++step) state = map(state.x, state.y).next;
  Pair v{1, 0};
  double sum = 0;
  for (int step = 0; step < work.iterations; ++step) {
    const Step at = map(state.x, state.y);
    state = at.next;
    if (!(std::abs(state.x) < 1e12)) return NAN;
    v = {at.top.x * v.x + at.top.y * v.y, at.bottom.x * v.x + at.bottom.y * v.y};
    const double length = std::sqrt(v.x * v.x + v.y * v.y);
    v = {v.x / length, v.y / length};
    sum += std::log(length);
    if constexpr (draws) {
      count_visit((*density)[0], state.x, 1.8);
      count_visit((*density)[1], state.y, 0.02);
    }
  }
  return sum / work.iterations;
}

template <class Map, bool draws = false> void scan(const Work& work, const std::string& file) {
  const int cells = work.across.count * work.up.count;
  std::vector<double> exponents(cells);
  std::vector<std::array<Histogram, 2>> density(draws ? cells : 0);
#pragma omp parallel for schedule(dynamic, 16)
  for (int cell = 0; cell < cells; ++cell) {
    const Map map{work.across.at(cell % work.across.count), work.up.at(cell / work.across.count)};
    exponents[cell] = exponent_of<draws>(map, work, draws ? &density[cell] : nullptr);
  }
  std::ofstream(file, std::ios::binary)
      .write(reinterpret_cast<const char*>(exponents.data()),
             static_cast<std::streamsize>(cells * sizeof(double)));
  if (draws) std::printf("%u\n", density[0][0][0]); // so that the counting cannot be left out
}

} // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> words(argv, argv + argc);
  const auto axis = [&](std::size_t i) {
    return Axis{std::stod(words.at(i)), std::stod(words.at(i + 1)), std::stoi(words.at(i + 2))};
  };
  const Work work{axis(2), axis(5), std::stoi(words.at(8)), std::stoi(words.at(9))};
  const std::string& file = words.at(10);
  if (words[1] == "henon") scan<Henon>(work, file);
  else if (words[1] == "euler-lv") scan<EulerLv>(work, file);
  else if (words[1] == "conformable") scan<Conformable>(work, file);
  else if (words[1] == "overcrowding") scan<Overcrowding, true>(work, file);
  else return 2;
  return 0;
} catch (const std::exception&) {
  static_cast<void>(
      std::fputs("usage: baseline MODEL LO HI N LO2 HI2 N2 TRANSIENT ITERATIONS FILE\n", stderr));
  return 2;
}
