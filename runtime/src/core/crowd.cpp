#include "tendon/crowd.hpp"

#include <algorithm>

#include "core/mixer.hpp"
#include "core/skinned_joints.hpp"
#include "kernels/crowd.hpp"
#include "tendon/palette.hpp"

namespace tendon {
namespace {

/// Collects characters, and writes their palettes whenever it has enough to fill the lanes.
class PaletteBatch {
 public:
  PaletteBatch(const Skin& skin, Scratch& scratch)
      : skin_{skin}, scratch_{scratch}, capacity_{kernels::batch_size()} {
    require_skeleton(detail::Access::poses(scratch)[0], data_of(skin).key);
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  /// The pose and the matrix must stay as they are until the batch is empty again.
  void add(const Pose& pose, const Matrix3x4& world_from_model, Matrix3x4* palette) {
    require_skeleton(pose, data_of(skin_).key);
    poses_[size_] = &pose;
    lanes_.poses[size_] = floats_of(pose);
    lanes_.roots[size_] = &world_from_model;
    lanes_.palettes[size_] = palette;
    if (++size_ == capacity_) flush();
  }

  void flush() {
    // A batch costs the same however full it is, and about as much as half of it one by one.
    if (2 * size_ < capacity_) {
      for (std::size_t i = 0; i < size_; ++i)
        build_palette(*poses_[i], skin_, {lanes_.palettes[i], skin_.palette_size()},
                      *lanes_.roots[i]);
    } else {
      write_together();
    }
    size_ = 0;
  }

 private:
  void write_together() {
    const format::Skin& skin = data_of(skin_);
    std::size_t active_joints = 0;
    for (const Pose* pose : std::span{poses_}.first(size_))
      active_joints = std::max(active_joints, pose->active_joints());
    for (std::size_t spare = size_; spare < capacity_; ++spare) {
      lanes_.poses[spare] = lanes_.poses[0];
      lanes_.roots[spare] = lanes_.roots[0];
      lanes_.palettes[spare] = lanes_.palettes[0];
    }
    kernels::palettes(data_of(poses_[0]->skeleton()), lanes_, joints_to_visit(skin, active_joints),
                      skin, detail::Access::registers(scratch_));
    for (std::size_t i = 0; i < size_; ++i)
      copy_stand_ins(skin, joints_to_visit(skin, poses_[i]->active_joints()), lanes_.palettes[i]);
  }

  Skin skin_;
  Scratch& scratch_;
  std::size_t capacity_;
  std::size_t size_ = 0;
  std::array<const Pose*, format::kLanes> poses_{};
  kernels::Batch lanes_{};
};

/// Calls `visit` for each index of the range, with those of one level of detail together, since a
/// batch takes as long as its most detailed character.
template <class LevelOf, class Visit>
void by_level_of_detail(std::size_t begin, std::size_t end, const LevelOf& level_of,
                        const Visit& visit) {
  // Long enough to fill the batches of several levels, and short enough to stay in the cache.
  constexpr std::size_t kRun = 256;
  constexpr std::size_t kNoLevel = kMaxJoints;
  for (; begin < end; begin += kRun) {
    for (std::size_t level = 0, next = 0; level != kNoLevel; level = next) {
      next = kNoLevel;
      for (std::size_t index = begin; index < std::min(begin + kRun, end); ++index) {
        const std::size_t own = level_of(index);
        if (own == level) visit(index);
        if (own > level) next = std::min(next, own);
      }
    }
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
  by_level_of_detail(
      begin, end, [&](std::size_t index) { return format::blocks_for(joints_of(index)); },
      [&](std::size_t index) {
        Pose& pose = borrow(scratch, kBatchPoses + batch.size(), joints_of(index));
        sample(characters[index].clips, pose, scratch);
        batch.add(pose, characters[index].world_from_model, palettes.data() + index * size);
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
  by_level_of_detail(0, characters.size(), level_of, [&](std::size_t index) {
    batch.add(*characters[index].pose, characters[index].world_from_model,
              palettes.data() + index * size);
  });
  batch.flush();
}

}  // namespace tendon
