#pragma once

/// @file
/// The tree of joints that clips move, and the ids of joints and channels.

#include <cstdint>
#include <optional>
#include <string_view>

#include "tendon/math.hpp"
#include "tendon/modes.hpp"
#include "tendon/view.hpp"

namespace tendon {

/// A joint's index. Runs from 0 to `joint_count() - 1`. Parents come before their children and
/// joints that move much of the figure before those that move little, so the order is not the
/// source file's.
using JointId = std::uint32_t;

/// A channel's index. Runs from 0 to `channel_count() - 1`. A channel is a named number that a pose
/// carries beside its joints: a morph weight, visibility, a custom attribute.
using ChannelId = std::uint32_t;

/// A character's joints and channels, with their names and their values at rest. A joint is a point
/// with axes of its own, which moves with its parent. This is a view, from `Asset::skeleton`. Names
/// here and elsewhere are UTF-8, and a zero byte follows each.
class Skeleton : public detail::View<format::Skeleton> {
 public:
  [[nodiscard]] std::size_t joint_count() const noexcept;
  /// The joint of that name, if any; of several, the first in the source. A linear search: keep the
  /// id.
  [[nodiscard]] std::optional<JointId> find_joint(std::string_view name) const noexcept;
  [[nodiscard]] std::string_view joint_name(JointId joint) const noexcept;
  /// The joint's parent, or nothing for a root. A skeleton may have several roots.
  [[nodiscard]] std::optional<JointId> parent(JointId joint) const noexcept;
  /// The joint's transform, relative to its parent, when no clip moves it.
  [[nodiscard]] Transform rest(JointId joint) const noexcept;
  /// The joint's position in the `Scene` that was compiled.
  [[nodiscard]] std::size_t source_index(JointId joint) const noexcept;

  [[nodiscard]] std::size_t channel_count() const noexcept;
  /// The channel of that name, if any. A search: keep the id.
  [[nodiscard]] std::optional<ChannelId> find_channel(std::string_view name) const noexcept;
  [[nodiscard]] std::string_view channel_name(ChannelId channel) const noexcept;
  /// The channel's value when no clip has a curve for it.
  [[nodiscard]] float channel_rest(ChannelId channel) const noexcept;

  /// The axis of model space that points away from the ground.
  [[nodiscard]] UpAxis up() const noexcept;
  /// Skeletons with equal hashes share clips and poses, even if they come from different blobs.
  [[nodiscard]] std::uint64_t hash() const noexcept;
};

}  // namespace tendon
