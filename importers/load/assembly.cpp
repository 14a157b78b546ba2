#include "load/assembly.hpp"

#include <fmt/format.h>

#include <utility>

#include "edits/scale_helpers.hpp"
#include "edits/shear_helpers.hpp"
#include "load/description/description.hpp"
#include "load/facing.hpp"
#include "load/formats.hpp"
#include "merge/merge.hpp"
#include "retarget/retarget.hpp"

namespace tendon::importers {

bool Assembly::add(Scene scene, std::size_t argument, const SourceFacts& facts) {
  if (!scene_.joints.empty() || scene.meshes.empty()) without_model_.insert(argument);
  for (std::size_t i = 0; i < scene.clips.size(); ++i) {
    clip_order_.emplace(argument, scene_.clips.size() + i);
  }
  if (scene_.joints.empty()) {
    facts_ = facts;
  } else {
    align_axes(scene, facts, scene_, facts_);
  }
  retarget(scene, facts);
  // Clips for a model that is compiled already must leave its skeleton as it is.
  for (const auto copy_helpers : {copy_scale_helpers, copy_shear_helpers}) {
    if (!options_.new_clips_only) copy_helpers(scene_, scene);
    copy_helpers(scene, scene_);
  }
  return merge(scene_, std::move(scene), report_, format_of(paths_[argument]).keeps_joint_order);
}

Scene Assembly::finish(std::vector<std::string>& captures) && {
  stand_upright(scene_, facts_, options_.up.has_value(), report_);
  borrowed_.show_to(scene_, [&] { apply_stated_figures(); });
  std::vector<SceneClip> merged = std::exchange(scene_.clips, {});
  for (const SceneClip& clip : merged) all_names_.insert(clip.name);
  for (const auto& [argument, index] : clip_order_) {
    make_name_unique(merged[index], paths_[argument]);
    if (without_model_.contains(argument)) captures.push_back(merged[index].name);
    scene_.clips.push_back(std::move(merged[index]));
  }
  return std::move(scene_);
}

// Once, and as late as can be, so that they may name the joints and the clips of any file so far.
void Assembly::apply_stated_figures() {
  Report unused;  // Descriptions are read again, and have their say then.
  for (const std::string& path : std::exchange(descriptions_, {}))
    apply_stated_figure(scene_, read_file(path, unused), {options_, unused});
}

// What is left of the scene has no joints, and merges as it is.
void Assembly::retarget(Scene& scene, const SourceFacts& facts) {
  if (scene_.joints.empty() || scene.clips.empty()) return;
  if (!is_for_any_humanoid(scene)) {
    if (has_same_skeleton(scene_, scene)) return;
    if (!options_.retarget && !options_.motion_matching)
      return warn_of_other_body(scene_, scene, report_);
  }
  if (!scene.meshes.empty()) {
    report_.note({scene.source}, "the clips were retargeted, and the meshes left out");
  }
  const RetargetChoices choices{.show_pairs = options_.show_pairs,
                                .usual_facing = aligned_facing(facts, scene_, facts_)};
  Scene carried{.source = scene.source, .up = scene_.up, .channels = scene.channels};
  borrowed_.show_to(scene_, [&] {
    apply_stated_figures();
    carried.clips =
        retarget_clips(scene.clips, scene, scene_, figure_.get(), choices, {scene.source}, report_);
  });
  scene = std::move(carried);
}

void Assembly::make_name_unique(SceneClip& clip, const std::string& path) {
  const bool has_own_alias =
      !clip.alias.empty() && !all_names_.contains(clip.alias) && aliases_.insert(clip.alias).second;
  std::string& name = clip.name;
  int& uses = name_uses_[name];
  if (++uses == 1) return;
  while (!all_names_.insert(fmt::format("{}_{}", name, uses)).second) ++uses;
  const std::string text =
      fmt::format("there is a clip \"{0}\" already; this one is \"{0}_{1}\"", name, uses);
  if (has_own_alias) {
    report_.note({path}, fmt::format("{}, and answers to \"{}\" too", text, clip.alias));
  } else {
    report_.warn({path}, text);
  }
  name = fmt::format("{}_{}", name, uses);
}

}  // namespace tendon::importers
