// Opens a window and plays one of a character's clips, over and over.
//
//   example-draw-character character.tendon run
//
// This file is the animation. The SDL is in window.hpp, and the OpenGL in renderer.hpp.

#include <cstdio>
#include <tendon/tendon.hpp>

#include "read_file.hpp"
#include "renderer.hpp"
#include "window.hpp"

namespace {

// The clip of that name, or without a name the first. Nothing if the asset has no clips.
std::optional<tendon::Clip> choose_clip(const tendon::Asset& asset, const char* name) {
  if (name == nullptr && asset.clip_count() == 0) return std::nullopt;
  const auto clip = name == nullptr ? asset.clip(0) : asset.find_clip(name);
  if (!clip) throw std::runtime_error{"it has no such clip; `tendon info` lists them"};
  if (clip->is_additive()) throw std::runtime_error{"the clip is additive, and cannot play alone"};
  return clip;
}

void play(const char* path, const char* clip_name) {
  // The asset points into these bytes, so they must live as long as it is used.
  const std::vector<std::byte> bytes = read_file(path);
  const auto asset = tendon::Asset::open(bytes);
  if (!asset) throw std::runtime_error{asset.error().message()};
  if (asset->mesh_count() == 0) throw std::runtime_error{"it has no mesh to draw"};
  const std::optional<tendon::Clip> clip = choose_clip(*asset, clip_name);

  Window window{path};
  Renderer renderer{*asset};

  // A pose holds each joint relative to its parent, and starts at rest. The palette holds the
  // matrices that move the vertices. Nothing of Tendon's allocates after these are made.
  tendon::Pose pose{asset->skeleton()};
  std::vector<tendon::Matrix3x4> palette(asset->skin().palette_size());
  tendon::Playback playback{.clip = clip.value_or(tendon::Clip{}), .wrap = tendon::Wrap::kLoop};

  while (window.next_frame()) {
    if (clip) {
      playback.advance(window.frame_seconds());
      tendon::sample(playback, pose);
    }
    tendon::build_palette(pose, asset->skin(), palette);
    renderer.draw(palette, window.size());
    window.show();
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2 && argc != 3) {
    std::fputs("usage: example-draw-character BLOB [CLIP]\n", stderr);
    return 2;
  }
  try {
    play(argv[1], argc == 3 ? argv[2] : nullptr);
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s: %s\n", argv[1], error.what());
    return 1;
  }
}
