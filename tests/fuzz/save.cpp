// Any bytes, restored into the animator or the character of each golden blob, must be refused or
// go on playing without a NaN.

#include "fuzz/golden.hpp"
#include "fuzz/mutate.hpp"
#include "fuzz/use.hpp"
#include "support/exercise.hpp"

using namespace tendon;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  for (const auto& [name, asset] : test::golden_animators()) {
    test::require(test::exercise_save(asset, std::as_bytes(std::span{data, size})),
                  "a save that was restored gave a NaN, or could not be saved and restored again");
  }
  return 0;
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t max_size, unsigned seed) {
  return test::mutate(test::mutate_field, data, size, max_size, seed);
}
