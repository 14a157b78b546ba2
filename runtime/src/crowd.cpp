#include "tendon/crowd.hpp"

#include <algorithm>

#include "mixer.hpp"
#include "tendon/palette.hpp"

namespace tendon {
Scratch::Scratch(const Skeleton& skeleton, std::pmr::memory_resource* memory) : poses_{memory} {
  poses_.reserve(kScratchPoses);
  while (poses_.size() < kScratchPoses) poses_.emplace_back(skeleton, memory);
}

void sample(std::span<const WeightedClip> clips, Pose& pose, Scratch& scratch) noexcept {
  Pose& spare = borrow(scratch, kSparePose, pose.active_joints());
  sample_average(clips, pose, spare);
  add_differences(clips, 1, {}, pose, spare);
}

void animate_crowd(std::span<const Character> characters, std::size_t begin, std::size_t end,
                   const Skin& skin, std::span<Matrix3x4> palettes, Scratch& scratch) noexcept {
  const std::size_t size = skin.palette_size();
  require(begin <= end && end <= characters.size(), "the range is not within the crowd");
  require(palettes.size() >= end * size, "the buffer is too short for the crowd's palettes");
  // Nobody sees these poses, so joints after the last that has a palette entry need no sampling.
  const std::size_t skinned_joints = data_of(skin).first_entries.count - 1;
  for (std::size_t index = begin; index < end; ++index) {
    const Character& character = characters[index];
    Pose& pose = borrow(scratch, kLayerPose, std::min(character.active_joints, skinned_joints));
    sample(character.clips, pose, scratch);
    build_palette(pose, skin, palettes.subspan(index * size, size), character.world_from_model);
  }
}

}  // namespace tendon
