#include "load/blob.hpp"

#include <algorithm>
#include <cmath>

#include "images/texture.hpp"
#include "tendon/importers/compile.hpp"

namespace tendon::importers {
namespace {

// The compiler adds frames to follow curves. Taken for the source's, they would change what a
// frame's number means, and how long an open loop takes to close.
void keep_source_frames(Motion& motion, double interval) {
  const double duration = motion.frames.back();
  const double intervals = interval > 0 ? std::round(duration / interval) : 0;
  std::vector<double> kept;
  for (const double seconds : motion.frames) {
    const double due = duration * static_cast<double>(kept.size()) / intervals;
    if (std::abs(seconds - due) <= due * 0x1p-22) kept.push_back(seconds);
  }
  const bool was_even =
      static_cast<double>(kept.size()) == intervals + 1 && kept.back() == duration;
  if (!was_even || kept.size() == motion.frames.size() ||
      !std::ranges::includes(kept, motion.steps))
    return;
  motion.frames = std::move(kept);
  motion.continuous = true;
}

}  // namespace

bool is_blob(const std::string& path) { return File{path}.extension() == ".tendon"; }

Asset open_blob(const File& file, Skeleton skeleton) {
  const Result<Asset> asset = Asset::open(std::as_bytes(std::span{file.bytes}), {skeleton});
  if (!asset) throw ImportError{{file.path}, asset.error().message()};
  return *asset;
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): every format's reader has this signature.
Scene read_blob(File file, const Context& context) {
  const Asset asset = open_blob(file);
  if (!asset.skeleton()) {
    throw ImportError{{file.path},
                      "this blob holds clips but no skeleton; import their sources, or "
                      "list them under \"apart\" in the description"};
  }
  Scene scene = decompile(asset);
  store_textures_as_asked(scene, {file.path}, context);
  for (std::size_t i = 0; i < scene.clips.size(); ++i)
    keep_source_frames(scene.clips[i].motion, asset.clip(i).frame_interval());
  return scene;
}

}  // namespace tendon::importers
