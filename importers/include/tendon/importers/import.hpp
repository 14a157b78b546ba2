#pragma once

/// @file
/// Reading files into a `Scene`.

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tendon/importers/report.hpp"
#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// Both ends are included. Frames are numbered as in the source file.
struct FrameRange {
  double first = 0;
  double last = 0;
};

/// What a scene keeps of its images.
enum class TextureStorage : std::uint8_t {
  kRaw,  ///< Their pixels, ready to upload.
  /// Their files, for the engine to decode: PNG, JPEG, WebP, KTX2 or DDS. Others become PNG.
  kEncoded,
  kNone,  ///< Nothing. They are not even looked for.
};

struct ImportOptions {
  std::optional<FrameRange> frames{};  ///< Keeps only this part of each clip.
  std::optional<UpAxis> up{};          ///< Turns the scene so that this axis is up.
  double scale = 1;                    ///< Multiplies every length.
  /// The code page of text that is not Unicode and declares none, such as "CP932".
  std::string encoding{};
  /// Folders in which references and textures are looked for, after the file's own.
  std::vector<std::string> search_paths{};
  bool strip_joints = false;  ///< Drops the joints that deform nothing.
  /// Retargets the clips of files that have another skeleton, instead of pairing joints by name.
  bool retarget = false;
  /// If the first file that can hold a model is a .tendon file, leaves out its animator, and those
  /// of its clips that no description edits or plays. Other clips may take their names.
  bool new_clips_only = false;
  bool keep_layers = false;  ///< Makes each .atom layer a clip instead of flattening them.
  /// The `node.attribute` of each column of a .mov file.
  std::vector<std::string> mov_channels{};
  std::optional<double> mov_frames_per_second{};
  /// Starts each clip at its first key, where the file holds a still pose until then.
  bool trim = false;
  /// Adds a note to the report for each retargeted file, which lists the pairs of joints.
  bool show_pairs = false;
  TextureStorage textures = TextureStorage::kRaw;
  /// Unless a description makes a motion database, makes one with the defaults. It has the clips of
  /// all files but the model's or, failing those, all clips. It implies `retarget`.
  bool motion_matching = false;
  /// How many threads read files; 0 for one on each core. The scene and the messages do not depend
  /// on it. Unless it is 1, `Report::on_progress` is called from any thread, one at a time.
  unsigned jobs = 1;
};

/// Reads the files (UTF-8 paths) into one scene. The first that has a skeleton gives the joints,
/// axes and units; the others are bound to it. Throws `ImportError`.
Scene import_files(std::span<const std::string> paths, const ImportOptions& options,
                   Report& report);

}  // namespace tendon::importers
