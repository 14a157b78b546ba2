#include "cli/matching_listing.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "cli/listing.hpp"
#include "tendon/motion_database.hpp"

namespace tendon::cli {
namespace {

using importers::SceneMotionDatabase;

// A range that was read from a blob reaches half a frame past its ends, and so past its clip's.
SceneMotionDatabase::Range within_clip(SceneMotionDatabase::Range range, const Asset& asset) {
  range.from = std::max(range.from, 0.0);
  if (const std::optional<Clip> clip = asset.find_clip(range.clip))
    range.to = std::min<double>(range.to, clip->duration());
  return range;
}

}  // namespace

std::string matching_text(const SceneMotionDatabase& database, const Asset& asset) {
  const MotionDatabase stored = MotionDatabase::of(asset).value_or(MotionDatabase{});
  const auto range = [&](std::size_t i) {
    const auto [clip, from, to, tags] = within_clip(database.ranges[i], asset);
    return fmt::format("{}: {:.4g} to {:.4g} s{}{}", clip, from, to,
                       tags.empty() ? "" : ", tagged ", fmt::join(tags, ", "));
  };
  const auto joint = [&](std::size_t i) {
    const auto& [name, position, velocity] = database.joints[i];
    return fmt::format("{}: position {:.4g}, velocity {:.4g}", name, position, velocity);
  };
  const auto foot = [&](std::size_t i) { return database.feet[i].sole; };
  return fmt::format("motion database: {} frames, top speed {:.4g}, path at {:.3g} s\n",
                     stored.frame_count(), stored.top_speed(),
                     fmt::join(database.path_seconds, ", ")) +
         section("ranges", database.ranges.size(), range, "  ") +
         section("matched joints", database.joints.size(), joint, "  ") +
         section("locked feet", database.feet.size(), foot, "  ");
}

std::string matching_json(const SceneMotionDatabase& database, const Asset& asset) {
  const MotionDatabase stored = MotionDatabase::of(asset).value_or(MotionDatabase{});
  const auto range = [&](const SceneMotionDatabase::Range& each) {
    const auto [clip, from, to, tags] = within_clip(each, asset);
    return json::object({{"clip", json::string(clip)},
                         {"from", stored_number(from)},
                         {"to", stored_number(to)},
                         {"tags", json_list(tags, json::string)}});
  };
  const auto joint = [](const SceneMotionDatabase::Joint& each) {
    return json::object({{"name", json::string(each.name)},
                         {"position", stored_number(each.position_weight)},
                         {"velocity", stored_number(each.velocity_weight)}});
  };
  const auto foot = [](const SceneMotionDatabase::Foot& each) { return json::string(each.sole); };
  return json::object({{"frames", std::to_string(stored.frame_count())},
                       {"top_speed", json::number(stored.top_speed())},
                       {"path_seconds", json_list(database.path_seconds, stored_number)},
                       {"ranges", json_list(database.ranges, range)},
                       {"joints", json_list(database.joints, joint)},
                       {"feet", json_list(database.feet, foot)}});
}

}  // namespace tendon::cli
