#pragma once

// An opened blob, and what all the characters that play it share.

#include <deque>
#include <tendon/tendon.hpp>
#include <vector>

#include "survey.hpp"

namespace tendon::godot {

/// One thread's working memory.
struct Workspace {
  explicit Workspace(const Asset& asset);

  FrameScratch frame;
  Scratch mixing;
  Pose pose;
  std::vector<WeightedClip> clips;
  std::vector<Matrix3x4> model_from_joints;
};

/// Characters keep it alive, so it outlasts a resource that is loaded again.
class Blob {
 public:
  /// Throws if the bytes are not a character.
  explicit Blob(std::vector<std::byte> bytes);
  Blob(const Blob&) = delete;
  Blob& operator=(const Blob&) = delete;

  [[nodiscard]] std::span<const std::byte> bytes() const noexcept { return bytes_; }
  [[nodiscard]] const Asset& asset() const noexcept { return asset_; }
  /// Godot has Y up and counts in metres. A character's world keeps the axes and unit of its asset.
  [[nodiscard]] const Matrix3x4& godot_from_world() const noexcept { return godot_from_world_; }
  [[nodiscard]] const Matrix3x4& world_from_godot() const noexcept { return world_from_godot_; }
  /// Which component of a vector in its world points up.
  [[nodiscard]] int up_index() const noexcept {
    return asset_.skeleton().up() == UpAxis::kY ? 1 : 2;
  }
  /// The length of the box around the figure at rest, from corner to corner, in its own unit.
  [[nodiscard]] float size() const noexcept { return size_; }

  /// On the main thread.
  const Survey& survey();

  [[nodiscard]] std::vector<std::string> clip_names() const;
  /// Throws, with the names that there are, if there is none.
  [[nodiscard]] Clip clip(const std::string& name) const;

  /// Call it on the main thread, before threads ask for their `workspace`.
  void prepare_for_threads(std::size_t count);
  [[nodiscard]] Workspace& workspace(std::size_t thread) noexcept { return workspaces_[thread]; }

 private:
  std::vector<std::byte> bytes_;
  Asset asset_;
  Matrix3x4 godot_from_world_;
  Matrix3x4 world_from_godot_;
  float size_ = 0;
  std::optional<Survey> survey_;
  std::deque<Workspace> workspaces_;
};

/// The turn that takes a skeleton's up axis to Godot's.
glm::quat turn_to_y_up(const Skeleton& skeleton);

/// "a, b and c", cut short if there are many.
std::string list_of(const std::vector<std::string>& names);

/// Throws the error for a name that is not among those of its kind.
[[noreturn]] void fail_to_find(const std::string& kind, const std::string& name,
                               const std::vector<std::string>& names);

/// `name(0)` to `name(count - 1)`.
template <class Name>
std::vector<std::string> names_of(std::size_t count, const Name& name) {
  std::vector<std::string> names;
  for (std::uint32_t index = 0; index < count; ++index) names.emplace_back(name(index));
  return names;
}

}  // namespace tendon::godot
