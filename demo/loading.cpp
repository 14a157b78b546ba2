#include "loading.hpp"

#include <algorithm>
#include <random>

#include "load/blob.hpp"
#include "load/description/description.hpp"
#include "load/formats.hpp"
#include "load/unity_metas.hpp"
#include "text/paths.hpp"

namespace demo {
namespace {

namespace importers = tendon::importers;

bool is_bvh(const std::string& path) { return importers::File{path}.extension() == ".bvh"; }

bool amends_others(const std::string& path) {
  return importers::is_description(path) || importers::is_unity_meta(path);
}

std::string first_new_clip(const Model& model, const Model& earlier) {
  for (const tendon::Clip& clip : model.clips()) {
    if (std::ranges::count(earlier.clips(), clip.name(), &tendon::Clip::name) == 0) {
      return std::string{clip.name()};
    }
  }
  return {};
}

}  // namespace

std::filesystem::file_time_type write_time(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::last_write_time(path, ignored);
}

TemporaryFolder::TemporaryFolder() {
  namespace fs = std::filesystem;
  std::error_code error;
  const fs::path folder =
      fs::temp_directory_path(error) / ("tendon-demo-" + std::to_string(std::random_device{}()));
  if (error || !fs::create_directory(folder, error)) return;
  fs::permissions(folder, fs::perms::owner_all, error);
  path_ = importers::to_text(folder);
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  if (!path_.empty()) std::filesystem::remove_all(importers::to_path(path_), ignored);
}

Loaded Loader::load(const Sources& sources) const {
  Loaded loaded{sources};
  // Taken before reading, so that a save during the import is not missed.
  for (const std::string& path : sources.paths) loaded.stamps.emplace(path, write_time(path));

  importers::ImportOptions options = options_;
  options.retarget = options.retarget || sources.retarget;
  options.motion_matching = options.motion_matching || sources.matches;
  std::vector<std::string> paths = sources.paths;
  if (options.motion_matching && std::ranges::all_of(paths, is_bvh))
    paths.insert(paths.begin(), character_path());
  importers::Report report{.on_progress = on_progress_};
  try {
    loaded.model = std::make_shared<const Model>(paths, report, options, cache_.path());
  } catch (const std::exception& error) {
    loaded.error = error.what();
  }
  loaded.warnings = std::move(report.warnings);
  loaded.notes = std::move(report.notes);
  for (const std::string& path : report.files_read) loaded.stamps.emplace(path, write_time(path));
  return loaded;
}

Loaded Loader::add_matching(const Loaded& open) const {
  Loaded loaded = load({open.sources.paths, open.sources.retarget, true});
  if (!loaded.model) loaded.sources = open.sources;
  return loaded;
}

// For most formats only reading a file shows what it holds. One that cannot be read is not joined
// to anything, so that its error is its own.
bool Loader::holds_only_clips(const std::string& path) const {
  importers::ImportOptions options = options_;
  options.motion_matching = false;
  options.textures = importers::TextureStorage::kNone;
  importers::Report report{.on_progress = on_progress_};
  try {
    if (importers::format_of(path).holds != importers::Holds::kMeshes) return true;
    if (importers::is_blob(path)) return !open_blob(read_file(path, report)).skeleton();
    const importers::Scene scene = import_files({&path, 1}, options, report);
    return scene.meshes.empty() && !scene.clips.empty();
  } catch (const std::exception&) {
    return false;
  }
}

Loaded Loader::join(const std::vector<std::string>& paths, const Loaded& open) const {
  Sources sources = open.sources;
  sources.retarget |= !std::ranges::all_of(paths, amends_others);
  for (const std::string& path : paths) {
    if (std::ranges::count(sources.paths, path) == 0) sources.paths.push_back(path);
  }
  Loaded joined = load(sources);
  if (joined.model && open.model) joined.dropped_clip = first_new_clip(*joined.model, *open.model);
  return joined;
}

Loaded Loader::drop(const std::vector<std::string>& paths, const Loaded& open) const {
  const auto joins = [&](const std::string& path) {
    return amends_others(path) || holds_only_clips(path);
  };
  if (!std::ranges::all_of(paths, joins)) return load({paths});
  if (!open.model) {
    // Nobody chose the project's character, so clips that do not suit it are shown on their own.
    Loaded joined = join(paths, load({{character_path()}}));
    return joined.model ? joined : load({paths});
  }
  const bool is_browsing_captures =
      std::ranges::all_of(paths, is_bvh) && std::ranges::all_of(open.sources.paths, is_bvh);
  return is_browsing_captures ? load({paths}) : join(paths, open);
}

}  // namespace demo
