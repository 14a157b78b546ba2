#include "load/description/apart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "body/foot_contacts.hpp"
#include "load/blob.hpp"
#include "tendon/importers/scene_ik.hpp"
#include "text/name_list.hpp"

namespace tendon::importers::description {
namespace {

// One frame that moves nothing. It is of the real clip's kind, as far as that or its entry tells,
// so that a layer adds it and a blend by velocity accepts it.
SceneClip stand_in_for(const std::string& name, const SceneClip* real, const Json* entry) {
  const auto entry_has = [&](const char* key) {
    const Json* value = entry != nullptr ? entry->find(key) : nullptr;
    return value != nullptr && (!value->is(Json::Kind::kBoolean) || value->boolean());
  };
  SceneClip clip{.name = name,
                 .additive = real != nullptr ? real->additive : entry_has("additive")};
  if (real != nullptr ? !real->root_motion.empty() : entry_has("root_motion"))
    clip.root_motion.emplace_back();
  return clip;
}

}  // namespace

ApartClips::ApartClips(const Json& description, Scene& scene, std::span<const std::string> captures,
                       const Context& context)
    : description_{description},
      scene_{scene},
      captures_{captures},
      report_{context.report},
      is_clips_only_{context.options.new_clips_only},
      is_model_compiled_{is_blob(scene.source)} {
  if (const Json* list = description.find("apart")) names_ = list->items();
  std::set<std::string> names;
  for (const Json& name : names_) {
    if (!names.insert(name.string()).second) name.fail("this clip is in the list already");
  }
  std::erase_if(scene.clips, [&](const SceneClip& clip) {
    return is_model_compiled_ && names.contains(clip.name) && !is_capture(clip.name) &&
           clip.motion.frames.size() == 1;
  });
}

bool ApartClips::is_capture(const std::string& name) const {
  return std::ranges::count(captures_, name) > 0;
}

bool ApartClips::is_for_other_import(const Json& entry, const SceneClip* source) const {
  const bool has_source = source != nullptr || entry.find("retarget") != nullptr;
  if (std::ranges::count(names_, entry.key().string(), &Json::string) > 0) return !has_source;
  if (!are_being_shipped()) return false;
  // The clips of a compiled model have been edited already.
  return is_model_compiled_ ? source == nullptr || !is_capture(source->name) : !has_source;
}

void ApartClips::separate() {
  const Names clips{"clip", scene_.clips};
  const Json* entries = description_.find("clips");
  std::vector<bool> kept(scene_.clips.size(), !are_being_shipped());
  NameList missing;
  for (const Json& json : names_) {
    const std::string& name = json.string();
    const std::optional<std::size_t> index = clips.find(name);
    if (index) kept[*index] = are_being_shipped();
    if (!index) missing.add(name);
    stand_ins_.push_back(stand_in_for(name, index ? &scene_.clips[*index] : nullptr,
                                      entries != nullptr ? entries->find(name) : nullptr));
  }
  if (are_being_shipped()) {
    const Json& list = description_.at("apart");
    if (std::ranges::count(kept, true) == 0)
      list.fail("none of these clips is in the files; pass theirs with --clips-only");
    if (!missing.empty())
      report_.note(list.place(), "these clips are in none of the files: " + missing.text());
    NameList unlisted;
    for (std::size_t index = 0; index < kept.size(); ++index) {
      const std::string& name = scene_.clips[index].name;
      if (!kept[index] && is_model_compiled_ && is_capture(name)) unlisted.add(name);
    }
    if (!unlisted.empty())
      report_.note(list.place(),
                   "these clips are not listed here, and so are left out: " + unlisted.text());
  }
  keep_only(kept);
}

void ApartClips::keep_only(const std::vector<bool>& kept) {
  std::vector<SceneClip> all = std::exchange(scene_.clips, {});
  for (std::size_t index = 0; index < all.size(); ++index) {
    if (kept[index]) scene_.clips.push_back(std::move(all[index]));
  }
}

void ApartClips::finish(retargeting::FigureOnDemand& figure) {
  if (!are_being_shipped()) {
    std::ranges::move(stand_ins_, std::back_inserter(scene_.clips));
    return;
  }
  add_missing_contacts(figure);
  scene_.masks.clear();
  scene_.animator.reset();
  scene_.motion_database.reset();
}

// Declaring feet finds contacts only for channels that are new, and a compiled model's are not.
void ApartClips::add_missing_contacts(retargeting::FigureOnDemand& figure) {
  if (!is_model_compiled_ || !scene_.ik) return;
  const Names joints{"joint", scene_.joints};
  std::vector<std::size_t> soles;
  for (const SceneIk::Foot& foot : scene_.ik->feet) {
    const auto has_curve = [&](const SceneClip& clip) {
      return std::ranges::count(clip.curves, foot.contact, &SceneCurve::channel) > 0;
    };
    const std::optional<std::size_t> sole = joints.find(foot.sole);
    if (sole && std::ranges::none_of(scene_.clips, has_curve)) soles.push_back(*sole);
  }
  if (!soles.empty()) add_foot_contacts(scene_, figure.get(), soles);
}

}  // namespace tendon::importers::description
