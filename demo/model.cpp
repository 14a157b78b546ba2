#include "model.hpp"

#include <SDL_filesystem.h>
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <tendon/motion_database.hpp>
#include <tendon/springs.hpp>

#include "images/codecs.hpp"
#include "load/blob.hpp"
#include "load/build.hpp"

namespace demo {
namespace {

std::string installed_path(const char* name) {
  char* program_folder = SDL_GetBasePath();
  const std::filesystem::path folder{program_folder != nullptr ? program_folder : "."};
  SDL_free(program_folder);
  if (std::filesystem::exists(folder / name)) return (folder / name).string();
  return (folder / "../share/tendon" / name).lexically_normal().string();
}

}  // namespace

using tendon::importers::ImportError;

Model::Model(std::span<const std::string> paths, tendon::importers::Report& report,
             const tendon::importers::ImportOptions& options, const std::string& cache)
    : name_{std::filesystem::path{paths.front()}.filename().string()} {
  const bool are_blobs = std::ranges::all_of(paths, tendon::importers::is_blob);
  if (are_blobs) {
    for (const std::string& path : paths) {
      const tendon::importers::File file = read_file(path, report);
      const auto bytes = std::as_bytes(std::span{file.bytes});
      blobs_.emplace_back(bytes.begin(), bytes.end());
    }
    open(paths);
  }
  if (!are_blobs || (options.motion_matching && !tendon::MotionDatabase::of(asset_))) {
    tendon::importers::BuildOptions on_all_cores{.import = options, .cache = cache};
    on_all_cores.import.jobs = on_all_cores.compile.jobs = 0;
    auto [blob, source] = build_blob(paths, on_all_cores, report);
    name_ = std::filesystem::path{source}.filename().string();
    blobs_.clear();
    blobs_.push_back(std::move(blob));
    open(paths);
  }
  anatomy_ = Anatomy{asset_};
  decode_textures(paths.front(), report);
}

void Model::open(std::span<const std::string> paths) {
  asset_ = {};
  clips_.clear();
  const auto open_blob = [&](std::size_t i, const tendon::OpenOptions& options) {
    const auto asset = tendon::Asset::open(blobs_[i], options);
    if (!asset) throw ImportError{{paths[i]}, asset.error().message()};
    return *asset;
  };
  for (std::size_t i = 0; i < blobs_.size() && !asset_.skeleton(); ++i) {
    asset_ = open_blob(i, {});
    skeleton_blob_ = i;
  }
  if (!asset_.skeleton()) {
    throw ImportError{{paths.front()}, "this holds only clips; open it with their skeleton's file"};
  }
  for (std::size_t i = 0; i < blobs_.size(); ++i) {
    const tendon::Asset asset = open_blob(i, {.skeleton = asset_.skeleton()});
    for (std::size_t clip = 0; clip < asset.clip_count(); ++clip) {
      if (!asset.clip(clip).fits(asset_.skeleton())) {
        throw ImportError{{paths[i]}, "its clips are for another skeleton"};
      }
      clips_.push_back(asset.clip(clip));
    }
  }
}

void Model::decode_textures(const std::string& path, tendon::importers::Report& report) {
  for (std::size_t i = 0; i < asset_.texture_count(); ++i) {
    tendon::Texture& texture = textures_.emplace_back(asset_.texture(i));
    if (texture.encoded.empty()) continue;
    try {
      tendon::importers::SceneTexture image =
          tendon::importers::decode_image(tendon::importers::as_file_bytes(texture.encoded), {});
      texture.width = image.width;
      texture.height = image.height;
      texture.rgba = decoded_pixels_.emplace_back(std::move(image.rgba));
    } catch (const ImportError&) {
      report.warn({path}, fmt::format("the demo cannot decode the texture \"{}\" ({}); it is white",
                                      texture.name, texture.media_type));
    }
  }
}

std::string character_path() { return installed_path("character.tendon"); }

std::string steering_path() { return installed_path("steering.tendon"); }

}  // namespace demo
