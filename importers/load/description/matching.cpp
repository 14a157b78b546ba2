#include "load/description/matching.hpp"

#include <fmt/format.h>

#include <set>

#include "blob/limits.hpp"
#include "body/foot_contacts.hpp"
#include "load/description/clock.hpp"
#include "load/description/figure.hpp"
#include "matching/database.hpp"

namespace tendon::importers::description {
namespace {

std::span<const Json> at_most(std::span<const Json> items, std::size_t limit,
                              std::string_view what) {
  if (items.size() > limit)
    items[limit].fail(fmt::format("too many {}; the limit is {}", what, limit));
  return items;
}

void parse_weight(const Json& object, std::string_view key, double& weight) {
  if (const Json* json = object.find(key)) weight = json->number(0, kMaxFeatureWeight);
}

void parse_path(const Json& json, SceneMotionDatabase& database) {
  json.allow_keys({"seconds", "position", "facing"});
  parse_weight(json, "position", database.path_weight);
  parse_weight(json, "facing", database.facing_weight);
  const Json* times = json.find("seconds");
  if (times == nullptr) return;
  if (times->items().empty()) times->fail_expecting("at least one time");
  database.path_seconds.clear();
  for (const Json& time : at_most(times->items(), kMaxPathPoints, "points"))
    database.path_seconds.push_back(time.number(kNearestPathPoint, kFurthestPathPoint));
}

void parse_joints(const Json& json, const Names& joints, SceneMotionDatabase& database) {
  database.joints.clear();
  for (const Json& entry : at_most(json.members(), kMaxMatchedJoints, "joints")) {
    entry.allow_keys({"position", "velocity"});
    SceneMotionDatabase::Joint joint{entry.key().name_in(joints)};
    parse_weight(entry, "position", joint.position_weight);
    parse_weight(entry, "velocity", joint.velocity_weight);
    database.joints.push_back(joint);
  }
}

void parse_feet(const Json& json, const Names& joints, const Scene& scene,
                matching::DatabaseMaker& maker) {
  maker.database.feet.clear();
  maker.soles.clear();
  for (const Json& entry : at_most(json.items(), kMaxLockedFeet, "feet")) {
    const std::span<const Json> leg = entry.items(4, "[hip, knee, ankle, sole]");
    const SceneJoint& sole = scene.joints[maker.soles.emplace_back(leg[3].index_in(joints))];
    maker.database.feet.push_back({leg[0].name_in(joints), leg[1].name_in(joints),
                                   leg[2].name_in(joints), sole.name, contact_channel(sole)});
  }
}

// Each is a clip's name, or an object that says more.
void parse_ranges(const Json& list, bool mirrors, Scene& scene, matching::DatabaseMaker& maker) {
  const Names clips{"clip", scene.clips};
  std::set<std::string> all_tags;
  if (list.items().empty()) list.fail_expecting("at least one clip");
  for (const Json& entry : list.items()) {
    const bool is_short = !entry.is(Json::Kind::kObject);
    if (!is_short) entry.allow_keys({"clip", "frames", "fps", "tags", "mirror"});
    const Json& name = is_short ? entry : entry.at("clip");
    const std::size_t clip = name.index_in(clips);
    std::optional<matching::Period> period;
    if (const Json* frames = entry.find("frames")) {
      const auto [from, to] = Clock{scene.clips[clip], entry}.range(*frames);
      period = {from, to};
    }
    std::vector<std::string> tags;
    for (const Json& tag :
         entry.find("tags") != nullptr ? entry.at("tags").items() : std::span<const Json>{}) {
      all_tags.insert(tags.emplace_back(tag.string()));
      if (all_tags.size() > kMaxMotionTags)
        tag.fail(fmt::format("too many tags; the limit is {}", kMaxMotionTags));
    }
    maker.add(clip, period, tags, entry.boolean_or("mirror", mirrors), name.place());
  }
}

}  // namespace

void add_motion_matching(const Json& json, std::span<const std::string> usual_clips, Scene& scene,
                         retargeting::FigureOnDemand& figure) {
  if (!json.is(Json::Kind::kBoolean)) {
    json.allow_keys({"clips", "mirror", "path", "joints", "feet", "root", "forward"});
  } else if (!json.boolean()) {
    return scene.motion_database.reset();
  }
  const Names joints{"joint", scene.joints};
  std::optional<std::size_t> root;
  if (const Json* name = json.find("root")) root = name->index_in(joints);
  matching::DatabaseMaker maker{scene, figure, root, json.place()};
  if (const Json* way = json.find("forward"))
    maker.database.forward = parse_level_axis(*way, scene.up);
  if (const Json* path = json.find("path")) parse_path(*path, maker.database);
  if (const Json* matched = json.find("joints")) parse_joints(*matched, joints, maker.database);
  if (const Json* feet = json.find("feet")) parse_feet(*feet, joints, scene, maker);
  const bool mirrors = json.boolean_or("mirror", false);
  if (const Json* list = json.find("clips")) {
    parse_ranges(*list, mirrors, scene, maker);
  } else {
    maker.add_usual(usual_clips, mirrors, json.place());
  }
  std::move(maker).finish();
}

}  // namespace tendon::importers::description
