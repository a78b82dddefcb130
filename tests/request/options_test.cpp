// Tests the rules that every row of the table of options must obey.
#include "host/request/settings.hpp"
#include "host/run/commands.hpp"
#include "host/run/run_file.hpp"
#include "host/store/checkpoint.hpp"
#include "tests/common/helpers.hpp"

#include <set>

namespace bifscan::test {
namespace {

/// A request whose only difference from the default is a value for this option.
Request request_with(Command command, const request::Option& option) {
  std::vector<std::string> texts = option.value.choices;
  texts.insert(texts.end(),
               {option.value.arity == request::Arity::flag ? "true" : "3", "x=0.25", "x=0:2"});
  for (const std::string& text : texts) {
    request::Invocation call({command, Model::builtin("henon")});
    try {
      request::apply_option(call, option.name, text);
    } catch (const InputError&) {
      continue;
    }
    if (option.value.texts(call.request) != request::default_texts(option, call.request))
      return call.request;
  }
  throw std::logic_error("this test has no value for --" + option.name);
}

TEST(Options, EachHasOneRowAndACommandThatTakesIt) {
  std::multiset<std::string> names;
  std::set<std::string> taken;
  for (const request::Option& option : request::all_options()) names.insert(option.name);
  for (const commands::CommandRow* command : run::all_commands()) {
    for (const request::Option* option : command->spec.options.list()) taken.insert(option->name);
  }
  EXPECT_THAT(names, testing::ElementsAreArray(taken));
}

TEST(Options, ThoseThatDecideAResultAreStoredReadBackAndComparedOnResuming) {
  for (const commands::CommandRow* command : run::all_commands()) {
    const request::CommandSpec& spec = command->spec;
    const request::Settings defaults =
        request::settings_of(spec, {command->command, Model::builtin("henon")});
    for (const request::Option* option : spec.options.list()) {
      if (!option->decides_result()) continue;
      SCOPED_TRACE(spec.name + " --" + option->name);
      const Request request = request_with(command->command, *option);
      const Request read_back =
          run::parse_run(request::config_of(spec, request), "config", {}).request;
      EXPECT_EQ(option->value.texts(read_back), option->value.texts(request));
      EXPECT_THAT(store::difference_between(defaults, request::settings_of(spec, request)),
                  testing::Optional(testing::StartsWith("--" + option->name + " was")));
    }
  }
}

TEST(Options, ARunThatGivesNoneHasTheSettingsThatReleasedFilesHave) {
  const Request request(Command::scan, Model::parse("init x = 1\nx' = x/2\n"));
  EXPECT_EQ(request::config_of(run::spec_of(request), request),
            "model = \"model\"\ncommand = \"scan\"\nmeasure = \"lyapunov,period\"\n"
            "iterations = 10000\nmax-period = 64\nescape = 1000000000000\n"
            "model-text = '''\ninit x = 1\nx' = x/2\n'''\n");
}

TEST(Options, AValueThatACallerSetsIsCheckedByItsRow) {
  Request request = request_of(Command::scan, "henon");
  request.max_period = 0;
  EXPECT_EQ(refusal_of([&] { compute(request); }), "--max-period: 0 is less than 1");
}

} // namespace
} // namespace bifscan::test
