// The fuzzer of the model parser. Any bytes must give either a model that can take a step, or an
// InputError.
#include "bifscan/error.hpp"
#include "bifscan/model.hpp"
#include "host/language/xppaut/reader.hpp"
#include "host/model/evaluator.hpp"
#include "host/support/unicode.hpp"

#include <cstdlib>

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) try {
  using namespace bifscan;
  const std::string text = decode_text({reinterpret_cast<const char*>(data), size});
  const Model model =
      Model::parse(text.starts_with("par ") ? language::xppaut::translate({"ode", text}) : text);
  const model::System system = model::make_system(model.definition());
  model::Evaluator map(system);
  map.set_parameters(model.definition().default_parameters());
  model::StateVector x(system.dimension, 0.5);
  model::DenseMatrix jacobian;
  map.step(x, jacobian);
  // A result file stores the model's text, so that text must parse again unchanged.
  if (Model::parse(model.text()).text() != model.text()) std::abort();
  return 0;
} catch (const bifscan::InputError&) {
  return 0;
}
