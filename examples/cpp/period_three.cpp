// Parses a model, scans it, and reads the result in memory: where does the period-3 window lie?
#include <bifscan/compute.hpp>

#include <iostream>

int main() try {
  const auto model = bifscan::Model::parse("param r = 3.8\n"
                                           "init x = 0.2\n"
                                           "x' = r*x*(1 - x)\n");
  bifscan::Request request(bifscan::Command::scan, model);
  request.vary = {bifscan::Axis::parse("r=3.8:3.9:1001")};
  const bifscan::Result result = bifscan::compute(request);

  const auto& r = result["r"].as<double>();
  const auto& period = result["period"].as<std::int32_t>();
  for (std::size_t i = 1; i < r.size(); ++i) {
    if (period[i] == 3 && period[i - 1] != 3) std::cout << "period 3 from r = " << r[i];
    if (period[i] != 3 && period[i - 1] == 3) std::cout << " to " << r[i - 1] << '\n';
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
