#include "matching/database.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/axes.hpp"
#include "body/foot_contacts.hpp"
#include "edits/root_motion.hpp"
#include "retarget/retarget.hpp"

namespace tendon::importers::matching {
namespace {

// A loop closes only if the smoothing moves both its ends alike.
std::vector<SceneRootKey> path_for(const SceneClip& clip, const Take& take) {
  std::vector<SceneRootKey> path = take.smooth_path();
  if (clip.wrap != Wrap::kLoop && clip.wrap != Wrap::kLoopOpen) return path;
  const auto [first, last] = take.ends();
  const double duration = last.seconds;
  const SceneRootKey miss{
      0,
      (last.translation - path.back().translation) - (first.translation - path.front().translation),
      (last.yaw - path.back().yaw) - (first.yaw - path.front().yaw)};
  for (SceneRootKey& key : path) {
    const double done = duration > 0 ? key.seconds / duration : 0;
    key.translation += miss.translation * done;
    key.yaw += miss.yaw * done;
  }
  return path;
}

}  // namespace

DatabaseMaker::DatabaseMaker(Scene& scene, retargeting::FigureOnDemand& figure,
                             std::optional<std::size_t> root, const Place& place)
    : scene_{scene}, figure_{figure} {
  const bool has_legs = !scene.joints.empty() && figure.get().kind != FigureKind::kOther;
  if (!has_legs && !root) {
    throw ImportError{place,
                      "this figure is not a humanoid or a quadruped that can be recognised; for "
                      "motion matching, a description must name its \"root\" joint"};
  }
  body_ = has_legs ? body_with_legs(figure.get(), database)
                   : body_around(root.value_or(0), scene, database);
  database.forward = nearest_axis(figure.get().facing);
  body_.root = root.value_or(body_.root);
  soles = body_.soles;
}

const Take& DatabaseMaker::take_of(std::size_t clip) {
  SceneClip& source = scene_.clips[clip];
  const auto [found, is_new] = takes_.try_emplace(clip, scene_, source, body_, database.forward);
  if (!is_new) return found->second;
  if (source.root_motion.empty()) take_root_motion(source, scene_, path_for(source, found->second));
  rest_joints_above(body_.root, source, scene_);
  return found->second;
}

// A database that is made again from a blob finds its mirrored copies there.
std::string DatabaseMaker::mirror_of(std::size_t clip) {
  const auto [found, is_new] = mirrors_.try_emplace(clip, scene_.clips[clip].name + ".mirrored");
  if (!is_new || std::ranges::count(scene_.clips, found->second, &SceneClip::name) != 0)
    return found->second;
  SceneClip copy = scene_.clips[clip];
  mirror_clip(copy, scene_, figure_.get(), {});
  copy.name = found->second;
  copy.alias.clear();
  scene_.clips.push_back(std::move(copy));
  return found->second;
}

void DatabaseMaker::add(std::size_t clip, const std::optional<Period>& period,
                        const std::vector<std::string>& tags, bool with_mirror,
                        const Place& place) {
  const std::string name = scene_.clips[clip].name;
  if (scene_.clips[clip].additive) {
    throw ImportError{
        place, fmt::format("clip \"{}\" is additive, and motion matching needs whole poses", name)};
  }
  const Take& take = take_of(clip);
  for (Period part : period ? take.continuous_parts() : take.performed_parts()) {
    if (period) part = {std::max(part.from, period->from), std::min(part.to, period->to)};
    if (part.to <= part.from) continue;
    // A range that began on the very next frame would join on to the last, across the leap.
    constexpr double kClearance = 1 / 25.0;
    if (part.from > 0 && (!period || part.from > period->from))
      part.from = std::min(part.from + kClearance, part.to);
    database.ranges.push_back({name, part.from, part.to, tags});
    if (with_mirror) database.ranges.push_back({mirror_of(clip), part.from, part.to, tags});
  }
}

void DatabaseMaker::add_usual(std::span<const std::string> names, bool with_mirror,
                              const Place& place) {
  std::vector<std::size_t> named;
  std::vector<std::size_t> all;
  for (std::size_t clip = 0; clip < scene_.clips.size(); ++clip) {
    if (scene_.clips[clip].additive) continue;
    all.push_back(clip);
    if (std::ranges::count(names, scene_.clips[clip].name) != 0) named.push_back(clip);
  }
  if (all.empty()) throw ImportError{place, "motion matching needs clips; pass their files too"};
  for (const std::size_t clip : named.empty() ? all : named) add(clip, {}, {}, with_mirror, place);
}

void DatabaseMaker::finish() && {
  if (!soles.empty()) add_foot_contacts(scene_, figure_.get(), soles);
  scene_.motion_database = std::make_shared<const SceneMotionDatabase>(std::move(database));
}

}  // namespace tendon::importers::matching
