#include "blob.hpp"

#include <glm/gtc/constants.hpp>
#include <stdexcept>

namespace tendon::godot {
namespace {

// As many as a line of the editor's log has room for.
constexpr std::size_t kMostNamesListed = 12;

Asset open(std::span<const std::byte> bytes) {
  const Result<Asset> asset = Asset::open(bytes);
  if (!asset) throw std::runtime_error{asset.error().message()};
  if (!asset->skeleton())
    throw std::runtime_error{"it holds only clips; compile it without --clips-only"};
  return *asset;
}

float size_at_rest(const Asset& asset) {
  std::vector<Matrix3x4> matrices(asset.skeleton().joint_count());
  to_model_space(Pose{asset.skeleton()}, matrices);
  if (matrices.empty()) return 0;
  Bounds box{matrices[0].translation(), matrices[0].translation()};
  for (const Matrix3x4& joint : matrices)
    box = {glm::min(box.min, joint.translation()), glm::max(box.max, joint.translation())};
  return glm::distance(box.min, box.max);
}

}  // namespace

Workspace::Workspace(const Asset& asset)
    : frame{asset},
      mixing{asset.skeleton()},
      pose{asset.skeleton()},
      model_from_joints(asset.skeleton().joint_count()) {}

Blob::Blob(std::vector<std::byte> bytes)
    : bytes_{std::move(bytes)}, asset_{open(bytes_)}, size_{size_at_rest(asset_)} {
  const float metres = asset_.metres_per_unit() > 0 ? asset_.metres_per_unit() : 1;
  godot_from_world_ =
      to_matrix({.rotation = turn_to_y_up(asset_.skeleton()), .scale = glm::vec3{metres}});
  world_from_godot_ = inverse(godot_from_world_);
}

const Survey& Blob::survey() { return survey_ ? *survey_ : survey_.emplace(asset_); }

std::vector<std::string> Blob::clip_names() const {
  return names_of(asset_.clip_count(), [&](std::size_t clip) { return asset_.clip(clip).name(); });
}

Clip Blob::clip(const std::string& name) const {
  if (const std::optional<Clip> found = asset_.find_clip(name)) return *found;
  fail_to_find("clip", name, clip_names());
}

void Blob::prepare_for_threads(std::size_t count) {
  while (workspaces_.size() < count) workspaces_.emplace_back(asset_);
}

glm::quat turn_to_y_up(const Skeleton& skeleton) {
  return glm::angleAxis(skeleton.up() == UpAxis::kZ ? -glm::half_pi<float>() : 0,
                        glm::vec3{1, 0, 0});
}

std::string list_of(const std::vector<std::string>& names) {
  std::string list;
  for (std::size_t index = 0; index < names.size(); ++index) {
    if (index == kMostNamesListed)
      return list + " and " + std::to_string(names.size() - index) + " more";
    if (index > 0) list += index + 1 == names.size() ? " and " : ", ";
    list += '"' + names[index] + '"';
  }
  return list;
}

void fail_to_find(const std::string& kind, const std::string& name,
                  const std::vector<std::string>& names) {
  throw std::runtime_error{"there is no " + kind + " \"" + name + "\"; the asset has " +
                           (names.empty() ? "none" : list_of(names))};
}

}  // namespace tendon::godot
