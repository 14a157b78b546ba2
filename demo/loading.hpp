#pragma once

// Everything here may run on any thread: it touches neither the window nor OpenGL.

#include <filesystem>
#include <map>
#include <memory>

#include "model.hpp"

namespace demo {

/// The files that make up a model.
struct Sources {
  std::vector<std::string> paths{};
  bool retarget = false;  ///< Some of them were dropped on the rest.
  bool matches = false;   ///< They need a motion database.
};

/// When each file was last written.
using Stamps = std::map<std::string, std::filesystem::file_time_type>;

/// A missing file has a time too, so that its arrival counts as a change.
std::filesystem::file_time_type write_time(const std::string& path);

struct Loaded {
  Sources sources{};
  std::shared_ptr<const Model> model{};  ///< Null if there is an error.
  std::string error{};
  std::vector<std::string> warnings{};
  std::vector<std::string> notes{};
  Stamps stamps{};             ///< Of every file that was read.
  std::string dropped_clip{};  ///< The first of those that a drop added to the model.
};

/// A new folder that only this user can open, and that is removed with all that it holds.
class TemporaryFolder {
 public:
  TemporaryFolder();
  ~TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  /// Empty if none could be made.
  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
};

class Loader {
 public:
  using OnProgress = std::function<void(std::string_view task, double done)>;

  Loader(tendon::importers::ImportOptions options, OnProgress on_progress)
      : options_{std::move(options)}, on_progress_{std::move(on_progress)} {}

  [[nodiscard]] Loaded load(const Sources& sources) const;

  /// The open files again, with a motion database. If they cannot have one, they stay as they are.
  [[nodiscard]] Loaded add_matching(const Loaded& open) const;

  /// Descriptions and files that hold only clips join the open model or, if there is none, the
  /// project's character. Any others replace it.
  [[nodiscard]] Loaded drop(const std::vector<std::string>& paths, const Loaded& open) const;

 private:
  [[nodiscard]] bool holds_only_clips(const std::string& path) const;
  [[nodiscard]] Loaded join(const std::vector<std::string>& paths, const Loaded& open) const;

  tendon::importers::ImportOptions options_;
  OnProgress on_progress_;
  TemporaryFolder cache_;  // So that a reload does only what has changed.
};

}  // namespace demo
