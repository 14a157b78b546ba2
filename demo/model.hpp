#pragma once

#include <string>
#include <tendon/asset.hpp>
#include <tendon/importers/import.hpp>
#include <vector>

#include "anatomy.hpp"

namespace demo {

/// An asset together with the bytes that it views.
class Model {
 public:
  /// Imports and compiles source files, or opens `.tendon` blobs, of which all but one hold clips
  /// for that one's skeleton. `cache` is a folder for the importers, or empty. Throws
  /// `ImportError`.
  Model(std::span<const std::string> paths, tendon::importers::Report& report,
        const tendon::importers::ImportOptions& options = {}, const std::string& cache = {});
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const tendon::Asset& asset() const { return asset_; }
  [[nodiscard]] const std::vector<tendon::Clip>& clips() const { return clips_; }
  [[nodiscard]] const Anatomy& anatomy() const { return anatomy_; }
  /// The asset's textures, decoded if need be. One that cannot be has no pixels.
  [[nodiscard]] std::span<const tendon::Texture> textures() const { return textures_; }

 private:
  void open(std::span<const std::string> paths);
  void decode_textures(const std::string& path, tendon::importers::Report& report);

  std::string name_;
  std::vector<std::vector<std::byte>> blobs_;
  std::size_t skeleton_blob_ = 0;
  tendon::Asset asset_;
  Anatomy anatomy_;
  std::vector<tendon::Clip> clips_;
  std::vector<tendon::Texture> textures_;
  std::vector<std::vector<std::uint8_t>> decoded_pixels_;
};

/// The project's own character, which lies beside the program wherever that is moved.
std::string character_path();
/// The same with a motion database, in place of its clips.
std::string steering_path();

}  // namespace demo
