#include "host/request/option_values.hpp"

#include "host/language/pipeline.hpp"
#include "host/support/text.hpp"
#include "host/support/unicode.hpp"

#include <algorithm>
#include <cmath>

namespace bifscan::request {

void check_count(std::int64_t count, std::int64_t least, std::int64_t most) {
  if (count < least) refuse("{} is less than {}", count, least);
  if (count > most) refuse("{} passes the limit of {}", count, with_commas(most));
}

OptionValue flag_value(bool Request::*member) {
  return {.arity = Arity::flag,
          .python_type = "bool",
          .parse_into_request = [=](Request& request,
                                    const std::string& text) { request.*member = text == "true"; },
          .texts =
              [=](const Request& request) {
                return std::vector<std::string>{request.*member ? "true" : "false"};
              },
          .is_quoted = false};
}

OptionValue number_value(double Request::*member, const char* placeholder, bool (*is_valid)(double),
                         const char* requirement) {
  return {
      .placeholder = placeholder,
      .python_type = "float",
      .parse_into_request =
          [=](Request& request, const std::string& text) {
            request.*member = language::parse_number(text);
          },
      .texts =
          [=](const Request& request) { return std::vector{fmt::format("{}", request.*member)}; },
      .check =
          [=](const Request& request) {
            if (!is_valid(request.*member)) refuse("{}, not {}", requirement, request.*member);
          },
      .warnings = warnings_on_numbers,
      .is_quoted = false};
}

OptionValue word_value(std::string Request::*member, const char* placeholder,
                       std::vector<std::string> suggestions) {
  return {.placeholder = placeholder,
          .python_type = "str",
          .choices = std::move(suggestions),
          .parse_into_request =
              [=](Request& request, const std::string& text) {
                request.*member = trim(plain_text(text));
              },
          .texts =
              [=](const Request& request) {
                const std::string& word = request.*member;
                return word.empty() ? std::vector<std::string>() : std::vector{word};
              }};
}

OptionValue assignments_value(std::vector<NamedValue> Request::*member, const char* placeholder) {
  return {.arity = Arity::repeated,
          .placeholder = placeholder,
          .python_type = "Assignments",
          .parse_into_request =
              [=](Request& request, const std::string& text) {
                std::ranges::move(parse_assignments(text), std::back_inserter(request.*member));
              },
          .texts =
              [=](const Request& request) {
                std::vector<std::string> texts;
                for (const auto& [name, value] : request.*member)
                  texts.push_back(fmt::format("{}={}", name, value));
                return texts;
              },
          .check =
              [=](const Request& request) {
                for (const auto& [name, value] : request.*member) {
                  if (!std::isfinite(value)) refuse("the value of '{}' is not finite", name);
                }
              },
          .warnings = warnings_on_numbers};
}

OptionValue ranges_value(std::vector<NamedRange> Request::*member, const char* placeholder) {
  return {.arity = Arity::repeated,
          .placeholder = placeholder,
          .python_type = "Ranges",
          .parse_into_request =
              [=](Request& request, const std::string& text) {
                std::ranges::move(parse_ranges(text), std::back_inserter(request.*member));
              },
          .texts =
              [=](const Request& request) {
                std::vector<std::string> texts;
                for (const auto& [name, low, high] : request.*member)
                  texts.push_back(fmt::format("{}={}:{}", name, low, high));
                return texts;
              },
          .warnings = warnings_on_numbers,
          .list_separator = ':'};
}

OptionValue described_as_choice(const std::vector<std::string>& words) {
  return {.placeholder = join(words, "|"),
          .python_type = "Literal[\"" + join(words, "\", \"") + "\"]",
          .choices = words};
}

} // namespace bifscan::request
