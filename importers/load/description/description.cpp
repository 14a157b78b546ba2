#include "load/description/description.hpp"

#include <set>

#include "body/doubts.hpp"
#include "body/foot_contacts.hpp"
#include "load/description/animator.hpp"
#include "load/description/clips.hpp"
#include "load/description/figure.hpp"
#include "load/description/ik.hpp"
#include "load/description/matching.hpp"
#include "load/description/sockets.hpp"
#include "load/description/springs.hpp"
#include "scene/channels.hpp"
#include "tendon/limits.hpp"

namespace tendon::importers {
namespace {

void drop_clips(const Json& list, Scene& scene) {
  const Names clips{"clip", scene.clips};
  std::set<std::string> dropped;
  for (const Json& name : list.items()) dropped.insert(scene.clips[name.index_in(clips)].name);
  std::erase_if(scene.clips, [&](const SceneClip& clip) { return dropped.contains(clip.name); });
}

// A name, a list of names, or names with weights.
std::map<std::size_t, float> parse_weights(const Json* json, const Names& names) {
  std::map<std::size_t, float> weights;
  if (json == nullptr) return weights;
  if (json->is(Json::Kind::kObject)) {
    for (const Json& weight : json->members()) {
      const std::size_t index = weight.key().index_in(names);
      weights[index] = static_cast<float>(weight.number(0, 1));
    }
  } else {
    for (const Json& name : json->items()) weights[name.index_in(names)] = 1;
  }
  return weights;
}

SceneMask parse_mask(const Json& json, const Scene& scene) {
  const bool is_short = !json.is(Json::Kind::kObject);
  if (!is_short) json.allow_keys({"joints", "channels"});
  SceneMask mask{json.key().string()};
  const auto named = parse_weights(is_short ? &json : json.find("joints"), {"joint", scene.joints});
  for (const SceneJoint& joint : scene.joints) {
    const auto found = named.find(mask.weights.size());
    const float inherited = joint.parent < 0 ? 0 : mask.weights[joint.parent];
    mask.weights.push_back(found != named.end() ? found->second : inherited);
  }
  for (const auto& [index, weight] :
       parse_weights(json.find("channels"), {"channel", scene.channels})) {
    mask.channels.push_back({scene.channels[index].name, weight});
  }
  return mask;
}

void add_masks(const Json& masks, Scene& scene) {
  const Names earlier{"mask", scene.masks};
  for (const Json& json : masks.members()) {
    SceneMask mask = parse_mask(json, scene);
    const std::optional<std::size_t> index = earlier.find(mask.name);
    (index ? scene.masks[*index] : scene.masks.emplace_back()) = std::move(mask);
  }
}

void add_contacts(const Json& json, Scene& scene, retargeting::FigureOnDemand& figure,
                  Report& report) {
  std::vector<std::size_t> soles;
  if (!json.is(Json::Kind::kBoolean)) {
    const Names joints{"joint", scene.joints};
    for (const Json& name : json.items()) soles.push_back(name.index_in(joints));
  } else if (json.boolean()) {
    if (!scene.joints.empty()) soles = soles_of(figure.get());
    if (soles.empty())
      json.fail("this figure has no two legs, or four, that can be recognised; list its toes here");
    note_doubts(figure.get(), scene.source, "here", json.place(), report);
  }
  if (!soles.empty()) add_foot_contacts(scene, figure.get(), soles);
}

// As in a mask, a joint that is not named takes after its parent.
void set_priorities(const Json& json, Scene& scene) {
  const Names joints{"joint", scene.joints};
  std::map<std::size_t, int> named;
  for (const Json& priority : json.members()) {
    const double value = priority.number(-kMaxMagnitude, kMaxMagnitude);
    if (value != std::floor(value)) priority.fail_expecting("a whole number");
    named[priority.key().index_in(joints)] = static_cast<int>(value);
  }
  for (std::size_t index = 0; index < scene.joints.size(); ++index) {
    SceneJoint& joint = scene.joints[index];
    const auto found = named.find(index);
    const int inherited = joint.parent < 0 ? 0 : scene.joints[joint.parent].priority;
    joint.priority = found != named.end() ? found->second : inherited;
  }
}

void set_animator(const Json& json, Scene& scene, Report& report, AnimatorReading* reading) {
  if (scene.animator) report.warn(json.place(), "this replaces the animator of an earlier file");
  const MessageCount before = MessageCount::of(report);
  description::AnimatorScope scope = description::AnimatorScope::of(scene);
  scene.animator =
      std::make_shared<const SceneAnimator>(description::parse_animator(json, scope, report));
  if (reading != nullptr) *reading = {std::move(scope), before, MessageCount::of(report)};
}

}  // namespace

bool is_description(const std::string& path) { return File{path}.extension() == ".json"; }

void apply_stated_figure(Scene& scene, File file, const Context& context) {
  const Text text{std::move(file), context};
  const Json json = Json::parse(text, kDescriptionDialect);
  if (const Json* stated = json.find("figure")) description::state_figure(*stated, scene);
}

std::vector<std::string> apply_description(Scene& scene, File file,
                                           std::span<const std::string> captures,
                                           const Context& context, AnimatorReading* reading) {
  const Text text{std::move(file), context};
  const Json json = Json::parse(text, kDescriptionDialect);
  json.allow_keys({"clips", "joint_map", "drop", "apart", "sockets", "masks", "priorities",
                   "contacts", "feet", "gaze", "hands", "colliders", "springs", "motion_matching",
                   "animator", "figure", "$schema"});
  if (const Json* schema = json.find("$schema"); schema && !schema->is(Json::Kind::kString))
    schema->fail_expecting("the schema's path in quotes");
  if (const Json* sockets = json.find("sockets"))
    description::add_sockets(*sockets, scene, context);
  description::hang_feet_from_legs(json, scene, context.report);
  // A channel that only curves name takes its rest value from them, and they are about to change.
  scene.channels = all_channels(scene);
  description::ApartClips apart{json, scene, captures, context};
  const bool is_for_model = !apart.are_being_shipped();
  retargeting::FigureOnDemand figure{scene};
  // The clip that shows its reference pose may be about to be cut or dropped.
  if (scene.figure && scene.figure->reference == ReferenceChoice::kFrame) figure.get();
  std::vector<std::string> edited = description::edit_clips(json, scene, figure, apart, context);
  if (const Json* list = json.find("drop"); list && is_for_model) drop_clips(*list, scene);
  apart.separate();
  if (const Json* matching = json.find("motion_matching"); matching && is_for_model) {
    std::vector<std::string> usual{captures.begin(), captures.end()};
    for (const Json& entry :
         json.find("clips") != nullptr ? json.at("clips").members() : std::span<const Json>{}) {
      if (entry.find("retarget") != nullptr) usual.push_back(entry.key().string());
    }
    description::add_motion_matching(*matching, usual, scene, figure);
  }
  if (const Json* soles = json.find("contacts"))
    add_contacts(*soles, scene, figure, context.report);
  description::add_ik(json, scene, figure);
  description::add_springs(json, scene);
  if (const Json* masks = json.find("masks")) add_masks(*masks, scene);
  if (const Json* priorities = json.find("priorities")) set_priorities(*priorities, scene);
  apart.finish(figure);
  if (const Json* animator = json.find("animator"); animator && is_for_model)
    set_animator(*animator, scene, context.report, reading);
  return edited;
}

}  // namespace tendon::importers
