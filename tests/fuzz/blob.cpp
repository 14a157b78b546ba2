// Whatever opens, with the checksum off, must sample, skin and decompile, and serve as a figure.

#include "fuzz/bodies.hpp"
#include "fuzz/mutate.hpp"
#include "scene/transform.hpp"
#include "tendon/importers/compile.hpp"

using namespace tendon;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const auto asset = Asset::open(std::as_bytes(std::span{data, size}), {.verify_checksum = false});
  if (!asset || !asset->skeleton()) return 0;
  test::require_no_nan(*asset);
  try {
    const importers::Scene scene = importers::decompile(*asset);
    for (const importers::SceneClip& clip : scene.clips)
      local_pose(scene.joints, clip, clip.motion.frames.back() * 0.4);
    // This takes longer than all the rest, so it is mostly kept for blobs that state a figure.
    test::Variant variant{{reinterpret_cast<const char*>(data), size}};
    if (variant.one_in(scene.figure ? 2 : 16)) test::use_as_figure(scene, variant);
  } catch (const importers::ImportError&) {
    // A refusal is as good as a result.
  }
  return 0;
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t max_size, unsigned seed) {
  return test::mutate(test::mutate_field, data, size, max_size, seed);
}
