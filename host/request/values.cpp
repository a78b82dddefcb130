#include "host/request/values.hpp"

#include "host/language/pipeline.hpp"
#include "host/support/fail.hpp"
#include "host/support/limits.hpp"
#include "host/support/text.hpp"
#include "host/support/unicode.hpp"
#include "kernels/math/log.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>

namespace bifscan::request {
namespace {

/// The text in plain characters, except for its signs of multiplication. The language needs those
/// as they were typed, to tell a PDF's 2 × 10−3 from a subtraction.
std::string plain_formulas(std::string_view typed) {
  std::u32string text;
  for (const char32_t c : code_points(typed)) {
    if (const char32_t plain = plain_form(c); plain != 0) text += plain == '*' ? c : plain;
  }
  return to_utf8(text);
}

bool starts_with_digit(std::string_view text) {
  return !text.empty() && std::isdigit(static_cast<unsigned char>(text[0])) != 0;
}

/// Splits "NAME=rest" into NAME and the rest. `form` is the expected syntax, for the error message.
std::pair<std::string, std::string> split_at_equals(std::string_view text, std::string_view form) {
  const std::size_t equals = text.find('=');
  const std::string_view name = trim(text.substr(0, equals));
  if (equals == std::string_view::npos || name.empty())
    refuse("expected {}, but found '{}'", form, text);
  return {std::string(name), std::string(trim(text.substr(equals + 1)))};
}

/// Splits a list of named items at commas and semicolons. A comma before a digit can only be a
/// decimal comma, and is refused.
std::vector<std::string> named_items(std::string_view typed) {
  std::string text = plain_formulas(typed);
  std::ranges::replace(text, ';', ',');
  std::vector<std::string> items;
  for (const std::string& item : split(text, ',')) {
    if (starts_with_digit(item) && !items.empty()) {
      refuse("'{0},{1}' looks like a decimal comma; write {0}.{1}", items.back(), item);
    }
    if (!item.empty()) items.push_back(item);
  }
  if (items.empty()) refuse("the list is empty");
  return items;
}

/// Computes first + (last - first) i / n with a single rounding, so that the axis 1:4:301 holds
/// exactly 1.5 and 3.33.
double interpolate(double first, double last, double i, double n) {
  const auto sum = kernel::add(kernel::exact_product(first, n - i), kernel::exact_product(last, i));
  const double quotient = sum.high / n;
  return quotient + (std::fma(-quotient, n, sum.high) + sum.low) / n;
}

/// Interpolates on a logarithmic axis. It uses bifscan's own log and exp, so that the values are
/// the same on every machine.
double interpolate_logarithms(double first, double last, double i, double n) {
  const auto weighted = [](double end, double weight) {
    return kernel::multiply(kernel::extended_log(kernel::reduce_log_anywhere(std::abs(end))),
                            {weight, 0});
  };
  const auto sum = kernel::add(weighted(first, n - i), weighted(last, i));
  const double quotient = sum.high / n;
  return std::copysign(
      kernel::exp_anywhere(quotient, (std::fma(-quotient, n, sum.high) + sum.low) / n), first);
}

} // namespace

std::int64_t parse_count(std::string_view text, std::int64_t least, std::int64_t most) {
  std::string digits = plain_formulas(text);
  if (digits.find(',') != std::string::npos)
    refuse("write '{}' as a whole number without commas", text);
  std::erase(digits, '_');
  const double value = language::parse_number(digits);
  if (value != std::floor(value)) refuse("'{}' is not a whole number", text);
  if (value < static_cast<double>(least)) refuse("{} is less than {}", text, least);
  if (value > static_cast<double>(most))
    refuse("{} passes the limit of {}", text, with_commas(most));
  return static_cast<std::int64_t>(value);
}

std::vector<NamedValue> parse_assignments(std::string_view text) {
  std::vector<NamedValue> values;
  for (const std::string& item : named_items(text)) {
    const auto [name, value] = split_at_equals(item, "NAME=VALUE");
    values.push_back({name, language::parse_number(value)});
  }
  return values;
}

std::vector<NamedRange> parse_ranges(std::string_view text) {
  std::vector<NamedRange> ranges;
  for (const std::string& item : named_items(text)) {
    const auto [name, rest] = split_at_equals(item, "NAME=LO:HI");
    const std::vector<std::string> ends = split(rest, ':');
    if (ends.size() != 2) refuse("expected NAME=LO:HI, but found '{}'", item);
    ranges.push_back({name, language::parse_number(ends[0]), language::parse_number(ends[1])});
    if (!(ranges.back().low < ranges.back().high)) refuse("in '{}', LO must be less than HI", item);
  }
  return ranges;
}

int parse_choice(std::string_view text, const std::vector<std::string>& choices) {
  const auto place = std::ranges::find(choices, lower_case(trim(plain_text(text))));
  if (place == choices.end())
    refuse("unknown value '{}'{}", text, suggestion_or_list(text, choices, "choices"));
  return static_cast<int>(place - choices.begin());
}

} // namespace bifscan::request

namespace bifscan {

Axis Axis::parse(std::string_view text) {
  const auto [name, rest] =
      request::split_at_equals(request::plain_formulas(text), "NAME=LO:HI:N or NAME=V1,V2,...");
  Axis axis{name};
  if (rest.find('=') != std::string::npos)
    refuse("'{}' names two axes; give each its own --vary", text);
  if (rest.find("..") != std::string::npos) refuse("write the range in '{}' as LO:HI:N", text);
  const std::vector<std::string> parts = split(rest, ':');
  if (parts.size() == 1) {
    axis.spacing = Spacing::listed;
    for (const std::string& value : split(rest, ','))
      axis.listed.push_back(language::parse_number(value));
    axis.count = std::ssize(axis.listed);
    return axis;
  }
  if (parts.size() > 4) refuse("expected NAME=LO:HI:N or NAME=LO:HI:N:log, but found '{}'", text);
  axis.first = language::parse_number(parts[0]);
  axis.last = language::parse_number(parts[1]);
  if (parts.size() == 3 && parts[2] == "log") {
    axis.spacing = Spacing::logarithmic;
  } else if (parts.size() > 2) {
    try {
      axis.count = request::parse_count(parts[2], 1, limits::axis_values);
    } catch (const InputError& error) {
      refuse("in NAME=LO:HI:N, N is the number of values, not a step or an end: {}", error.what());
    }
  }
  if (parts.size() > 3 && request::parse_choice(parts[3], {"lin", "log"}) == 1)
    axis.spacing = Spacing::logarithmic;
  return axis;
}

std::string Axis::text() const {
  if (spacing == Spacing::listed) {
    std::vector<std::string> numbers(listed.size());
    std::ranges::transform(listed, numbers.begin(),
                           [](double value) { return fmt::format("{}", value); });
    return name + "=" + join(numbers, ",");
  }
  return fmt::format("{}={}:{}{}{}", name, first, last, count == 0 ? "" : fmt::format(":{}", count),
                     spacing == Spacing::logarithmic ? ":log" : "");
}

std::vector<double> Axis::values() const {
  if (spacing == Spacing::listed) return listed;
  if (count < 1)
    refuse("--vary {}: the number of values is missing; write {}={}:{}:N{}", text(), name, first,
           last, spacing == Spacing::logarithmic ? ":log" : "");
  if (count > limits::axis_values) {
    refuse("--vary {}: this passes the limit of {} values", text(),
           with_commas(limits::axis_values));
  }
  if (count > 1 && first == last) refuse("--vary {}: the two ends are the same", text());
  if (count == 1 && first != last)
    refuse("--vary {}: one value cannot include both ends; the order is LO:HI:N", text());
  if (spacing == Spacing::logarithmic && !(first / last > 0)) {
    refuse("--vary {}: the ends of a log axis must have the same sign, and not be 0", text());
  }

  std::vector<double> result(count);
  const auto intervals = static_cast<double>(count - 1);
  for (std::int64_t i = 1; i + 1 < count; ++i) {
    const auto place = static_cast<double>(i);
    result[i] = (spacing == Spacing::linear
                     ? request::interpolate
                     : request::interpolate_logarithms)(first, last, place, intervals);
  }
  result.front() = first;
  result.back() = last;
  return result;
}

} // namespace bifscan
