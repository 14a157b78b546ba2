#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "tendon/importers/import.hpp"

namespace tendon::importers {

/// What a parser may know about its file that a `Scene` has no place for.
struct SourceFacts {
  /// If the file says which way it faces: the rotation from its axes to the usual ones for the
  /// scene's up axis, in which +X is a figure's left.
  std::optional<glm::dquat> to_usual_axes{};
  double first_clip_start = 0;  ///< In seconds on the file's own timeline.
  /// For each clip, how many seconds it stands still before its first key. May be empty.
  std::vector<double> lead_ins{};
  /// Those of its warnings that are about images, and so are idle if none of its meshes is kept.
  std::vector<std::string> texture_warnings{};
};

/// What every parser is given besides its file.
struct Context {
  const ImportOptions& options;
  Report& report;
  const Scene* base = nullptr;   ///< The files read so far, if any: the skeleton to bind to.
  SourceFacts* facts = nullptr;  ///< If set, the parser fills in those that it knows.
  /// If set, reads a model of another format that the file refers to, in centimetres and with the
  /// given axis up.
  Scene (*read_model)(const std::string& path, UpAxis up, const Context& context) = nullptr;
  std::string_view unity_meta{};  ///< The path of the file's .meta, if one was passed with it.
};

struct File {
  std::string path{};
  std::string bytes{};

  [[nodiscard]] std::string stem() const;
  [[nodiscard]] std::string extension() const;  ///< In lower case, with its dot.
};

/// Reads a whole regular file and lists it in the report. Refuses a Git LFS pointer, which stands
/// in for a file that has not been downloaded.
File read_file(const std::string& path, Report& report);

/// Replaces the file in one step, so that a failure or a kill leaves the earlier one whole.
void write_file(const std::string& path, std::string_view bytes);

/// The names in a path from any system, after the last ".." in it.
std::vector<std::string> path_parts(std::string_view path);

/// Whether it is a regular file that really lies in or below the folder.
bool is_file_inside(const std::filesystem::path& file, const std::filesystem::path& folder);

/// Looks for a file that `referrer` names, often by a path on its author's machine. Tries ever
/// shorter tails of `named` beside the referrer and under each search path, then its bare name
/// anywhere under the search paths, ignoring case. Never leaves those folders.
std::optional<std::string> find_named_file(std::string_view named, const std::string& referrer,
                                           const ImportOptions& options);

/// The same for the first of several names that is found.
std::optional<std::string> find_named_file(std::span<const std::string> names,
                                           const std::string& referrer,
                                           const ImportOptions& options);

}  // namespace tendon::importers
