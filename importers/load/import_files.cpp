#include "load/import_files.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "edits/convert.hpp"
#include "edits/strip.hpp"
#include "load/borrowed_clips.hpp"
#include "load/description/description.hpp"
#include "load/read_inputs.hpp"
#include "load/unity_metas.hpp"
#include "matching/database.hpp"
#include "tendon/importers/import.hpp"

namespace tendon::importers {
namespace {

void check_options(const ImportOptions& options) {
  if (!std::isnormal(options.scale) || options.scale < 0) {
    throw ImportError{{}, "the scale must be a number above 0"};
  }
  if (options.frames &&
      !(std::isfinite(options.frames->first) && options.frames->first <= options.frames->last)) {
    throw ImportError{{}, "the range of frames must not end before it starts"};
  }
}

// An alias that a name or an earlier alias hides is of no use.
void drop_hidden_aliases(std::span<SceneClip> clips) {
  std::set<std::string> taken;
  for (const SceneClip& clip : clips) taken.insert(clip.name);
  for (SceneClip& clip : clips) {
    if (!taken.insert(clip.alias).second) clip.alias.clear();
  }
}

}  // namespace

Scene import_files(std::span<const std::string> paths, const ImportOptions& options,
                   Report& report) {
  return import_files(paths, options, report, nullptr);
}

Scene import_files(std::span<const std::string> paths, const ImportOptions& options, Report& report,
                   AnimatorReading* last_animator) {
  if (paths.empty()) throw ImportError{{}, "there are no files to import"};
  check_options(options);
  std::vector<std::string> sources;
  std::vector<std::string> descriptions;
  for (const std::string& path : paths)
    (is_description(path) ? descriptions : sources).push_back(path);
  const UnityMetas metas = take_unity_metas(sources, options, report);
  if (sources.empty() && descriptions.empty())
    throw ImportError{{paths[0]}, "this is no model; pass one with it"};
  if (sources.empty()) {
    throw ImportError{{descriptions[0]},
                      "this is a description; pass the model and its clips with it"};
  }
  BorrowedClips borrowed;
  std::vector<std::string> captures;
  Scene scene = read_inputs(sources, descriptions, metas, options, borrowed, captures, report);
  const auto earlier_database = scene.motion_database;
  borrowed.lend_to(scene);
  for (const std::string& path : descriptions) {
    for (const std::string& edited : apply_description(scene, read_file(path, report), captures,
                                                       {options, report}, last_animator))
      borrowed.give_away(edited);
  }
  if (options.motion_matching && scene.motion_database == earlier_database) {
    retargeting::FigureOnDemand figure{scene};
    matching::DatabaseMaker maker{scene, figure, std::nullopt, {scene.source}};
    maker.add_usual(captures, false, {scene.source});
    std::move(maker).finish();
  }
  borrowed.take_back(scene);
  drop_hidden_aliases(scene.clips);
  if (options.strip_joints) strip_joints(scene, report);
  convert(scene, options.up.value_or(scene.up), options.scale);
  return scene;
}

}  // namespace tendon::importers
