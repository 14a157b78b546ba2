#include "tendon/crowd.hpp"

#include <algorithm>

#include "core/fetch_ahead.hpp"
#include "core/mixer.hpp"
#include "core/palette_batch.hpp"

namespace tendon {
namespace {

/// Calls `visit` for lists of the range's indices, with those of one level of detail together,
/// since a batch takes as long as its most detailed character.
template <class LevelOf, class Visit>
void by_level_of_detail(std::size_t begin, std::size_t end, const LevelOf& level_of,
                        const Visit& visit) {
  // Long enough to fill the batches of several levels, and short enough to stay in the cache.
  constexpr std::size_t kRun = 256;
  constexpr std::size_t kNoLevel = kMaxJoints;
  for (; begin < end; begin += kRun) {
    std::array<std::size_t, kRun> order;
    std::size_t count = 0;
    for (std::size_t level = 0, next = 0; level != kNoLevel; level = next) {
      next = kNoLevel;
      for (std::size_t index = begin; index < std::min(begin + kRun, end); ++index) {
        const std::size_t own = level_of(index);
        if (own == level) order[count++] = index;
        if (own > level) next = std::min(next, own);
      }
    }
    visit(std::span{order}.first(count));
  }
}

}  // namespace

void animate_crowd(std::span<const Character> characters, std::size_t begin, std::size_t end,
                   const Skin& skin, std::span<Matrix3x4> palettes, Scratch& scratch) noexcept {
  const std::size_t size = skin.palette_size();
  require(begin <= end && end <= characters.size(), "the range is not within the crowd");
  require(palettes.size() >= end * size, "the buffer is too short for the crowd's palettes");
  // Nobody sees these poses, so joints after the last that has a palette entry need no sampling.
  const std::size_t skinned_joints = data_of(skin).first_entries.count - 1;
  const auto joints_of = [&](std::size_t index) {
    return std::min(characters[index].active_joints, skinned_joints);
  };
  PaletteBatch batch{skin, scratch};
  const auto animate = [&](std::size_t index) {
    Pose& pose = borrow(scratch, kBatchPoses + batch.size(), joints_of(index));
    sample(characters[index].clips, pose, scratch);
    batch.add(pose, characters[index].world_from_model, palettes.data() + index * size);
  };
  by_level_of_detail(
      begin, end, [&](std::size_t index) { return format::blocks_for(joints_of(index)); },
      [&](std::span<const std::size_t> order) {
        with_clips_fetched(
            order.size(), [&](std::size_t at) { return characters[order[at]].clips; },
            [&](std::size_t at) { animate(order[at]); });
      });
  batch.flush();
}

void build_palettes(std::span<const PosedCharacter> characters, const Skin& skin,
                    std::span<Matrix3x4> palettes, Scratch& scratch) noexcept {
  const std::size_t size = skin.palette_size();
  require(palettes.size() >= characters.size() * size,
          "the buffer is too short for the crowd's palettes");
  const auto level_of = [&](std::size_t index) {
    require(characters[index].pose != nullptr, "a character's pose is null");
    return format::blocks_for(characters[index].pose->active_joints());
  };
  PaletteBatch batch{skin, scratch};
  by_level_of_detail(0, characters.size(), level_of, [&](std::span<const std::size_t> order) {
    for (const std::size_t index : order)
      batch.add(*characters[index].pose, characters[index].world_from_model,
                palettes.data() + index * size);
  });
  batch.flush();
}

}  // namespace tendon
