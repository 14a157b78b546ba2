#pragma once

#include "blob/format.hpp"
#include "tendon/owned_clip.hpp"

namespace tendon {

/// What each joint and channel of the target follows. No two follow the same.
struct Correspondence {
  const format::Skeleton& source;
  const format::Skeleton& target;
  std::span<const std::optional<JointId>> source_joints;
  std::span<const std::optional<ChannelId>> source_channels;
  /// To fit another size: for each joint of the target, the factor for how far a clip moves it from
  /// where it is at rest, and the factor for root motion.
  std::span<const float> shift_factors{};
  float size = 1;
};

/// The clip with its scalars in the target's order, bit for bit as they were unless they have a
/// factor.
OwnedClip rebind(const format::Clip& clip, const Correspondence& pairs,
                 std::pmr::memory_resource* memory);

}  // namespace tendon
