#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "tendon/math.hpp"
#include "tendon/modes.hpp"
#include "tendon/view.hpp"

namespace tendon {

/// Runs from 0 to `joint_count() - 1`. Parents come before their children and joints that move
/// much of the figure before those that move little, so the order is not the source file's.
using JointId = std::uint32_t;

/// Runs from 0 to `channel_count() - 1`. A channel is a named number that a pose carries beside its
/// joints: a morph weight, visibility, a custom attribute.
using ChannelId = std::uint32_t;

/// Names here and elsewhere are UTF-8, and a zero byte follows each.
class Skeleton : public detail::View<format::Skeleton> {
 public:
  [[nodiscard]] std::size_t joint_count() const noexcept;
  /// Of several with that name, the first in the source. A linear search: keep the id.
  [[nodiscard]] std::optional<JointId> find_joint(std::string_view name) const noexcept;
  [[nodiscard]] std::string_view joint_name(JointId joint) const noexcept;
  [[nodiscard]] std::optional<JointId> parent(JointId joint) const noexcept;
  /// Relative to the parent.
  [[nodiscard]] Transform rest(JointId joint) const noexcept;
  /// The joint's position in the `Scene` that was compiled.
  [[nodiscard]] std::size_t source_index(JointId joint) const noexcept;

  [[nodiscard]] std::size_t channel_count() const noexcept;
  [[nodiscard]] std::optional<ChannelId> find_channel(std::string_view name) const noexcept;
  [[nodiscard]] std::string_view channel_name(ChannelId channel) const noexcept;
  [[nodiscard]] float channel_rest(ChannelId channel) const noexcept;

  [[nodiscard]] UpAxis up() const noexcept;
  /// Skeletons with equal hashes share clips and poses, even if they come from different blobs.
  [[nodiscard]] std::uint64_t hash() const noexcept;
};

}  // namespace tendon
