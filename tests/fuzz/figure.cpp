// Any skeleton must be analysed, retargeted and given feet, or get an ImportError. The input is a
// list of joints and, from the first brace on, a description.

#include "fuzz/bodies.hpp"
#include "fuzz/joint_list.hpp"
#include "fuzz/mutate.hpp"
#include "load/description/description.hpp"
#include "text/unicode.hpp"

using namespace tendon;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text = importers::as_utf8({reinterpret_cast<const char*>(data), size});
  const std::size_t brace = text.find('{');
  importers::Scene scene = test::read_joint_list(text.substr(0, brace));
  test::Variant variant{text};
  if (variant.one_in(4)) scene.clips.clear();
  try {
    importers::Report report;
    if (brace != std::string::npos)
      apply_stated_figure(scene, {"list.json", text.substr(brace)}, {{}, report});
    test::use_as_figure(std::move(scene), variant);
  } catch (const importers::ImportError&) {
    // A refusal is as good as a result.
  }
  return 0;
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t max_size, unsigned seed) {
  return test::mutate(test::mutate_text, data, size, max_size, seed);
}
