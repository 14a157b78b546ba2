#include "document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

namespace demo {
namespace {

/// A missing file has a time too, so that its arrival counts as a change.
std::filesystem::file_time_type write_time(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::last_write_time(path, ignored);
}

// Only reading an FBX file shows what it holds. One that cannot be read is opened, for its error.
bool is_fbx_of_clips(const std::string& path) {
  const auto ends_with = [&](const char* ending) { return path.ends_with(ending); };
  if (std::ranges::none_of(std::array{".fbx", ".FBX", ".Fbx"}, ends_with)) return false;
  try {
    tendon::importers::Report unused;
    const auto scene = tendon::importers::import_files({&path, 1}, {}, unused);
    return scene.meshes.empty() && !scene.clips.empty();
  } catch (const std::exception&) {
    return false;
  }
}

bool holds_only_clips(const std::string& path) {
  return path.ends_with(".md5anim") || path.ends_with(".anim") || path.ends_with(".atom") ||
         is_fbx_of_clips(path);
}

}  // namespace

void Document::open(std::vector<std::string> paths) {
  paths_ = std::move(paths);
  reload();
}

void Document::drop(const std::vector<std::string>& paths) {
  std::vector<std::string> all;
  if (model_ && std::ranges::all_of(paths, holds_only_clips)) {
    all = model_paths_;
  }
  for (const std::string& path : paths) {
    if (std::ranges::find(all, path) == all.end()) all.push_back(path);
  }
  open(std::move(all));
}

void Document::reload() {
  if (paths_.empty()) return;
  // Taken before reading, so that a save during the import is not missed.
  loaded_.clear();
  for (const std::string& path : paths_) loaded_.emplace(path, write_time(path));

  tendon::importers::Report report;
  try {
    model_ = std::make_shared<const Model>(paths_, report, options_);
    model_paths_ = paths_;
    error_.clear();
  } catch (const std::exception& error) {
    error_ = error.what();
  }
  warnings_ = std::move(report.warnings);
  for (const std::string& warning : warnings_) fmt::print(stderr, "{}\n", warning);
  if (!error_.empty()) fmt::print(stderr, "{}\n", error_);

  for (const std::string& path : report.files_read) loaded_.emplace(path, write_time(path));
  seen_ = loaded_;
}

void Document::watch() {
  Stamps now = seen_;
  for (auto& [path, time] : now) time = write_time(path);
  const bool settled = std::exchange(seen_, now) == now;
  if (settled && now != loaded_) reload();
}

}  // namespace demo
