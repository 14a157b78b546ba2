#include "c/checks.hpp"

namespace tendon::c {
namespace {

bool can_write_crowd(const void* characters, size_t count, const Skin& skin,
                     const TendonMatrix3x4* palettes, size_t capacity, TendonScratch* scratch) {
  if (!skin || !is_array(characters, count) || !fits(scratch, data_of(skin).key)) return false;
  // In whole palettes, since a count of matrices could overflow.
  const size_t size = skin.palette_size();
  return size == 0 || has_room(palettes, capacity / size, count);
}

/// Converts the characters a run at a time, on the stack, and calls `write(run, palettes)`.
template <class Given, class Convert, class Write>
void in_runs(std::span<const Given> characters, TendonMatrix3x4* palettes, const Skin& skin,
             const Convert& convert, const Write& write) {
  constexpr size_t kRun = 128;  // Enough to fill the batches of several levels of detail.
  std::array<std::invoke_result_t<Convert, Given>, kRun> run;
  const size_t size = skin.palette_size();
  for (size_t first = 0; first < characters.size(); first += kRun) {
    const size_t count = std::min(kRun, characters.size() - first);
    std::ranges::transform(characters.subspan(first, count), run.begin(), convert);
    write(std::span{run}.first(count), to_matrices(palettes + first * size, count * size));
  }
}

}  // namespace

extern "C" {

TendonScratch* tendon_scratch_create(const TendonAsset* asset, const TendonAllocator* allocator) {
  if (!has_skeleton(asset)) return nullptr;
  return create<TendonScratch>(allocator, [&](Memory* memory) {
    return Scratch{asset->value.skeleton(), memory};
  });
}

void tendon_scratch_destroy(TendonScratch* scratch) { destroy(scratch); }

bool tendon_sample_clips(const TendonWeightedClip* clips, size_t count, TendonPose* pose,
                         TendonScratch* scratch) {
  if (!all_fit(pose, scratch) || !are_clips(clips, count, &key_of(pose))) return false;
  sample(to_clips(clips, count), pose->value, scratch->value);
  return true;
}

bool tendon_animate_crowd(const TendonCharacter* characters, size_t count, const TendonAsset* asset,
                          TendonMatrix3x4* palettes, size_t capacity, TendonScratch* scratch) {
  const Skin skin = skin_of(asset);
  if (!can_write_crowd(characters, count, skin, palettes, capacity, scratch)) return false;
  const auto is_sound = [&](const TendonCharacter& each) {
    return are_clips(each.clips, each.clip_count, &data_of(skin).key);
  };
  if (!std::all_of(characters, characters + count, is_sound)) return false;
  in_runs(
      std::span{characters, count}, palettes, skin,
      [](const TendonCharacter& each) {
        return Character{to_clips(each.clips, each.clip_count),
                         each.active_joints != 0 ? each.active_joints : kMaxJoints,
                         matrix_or_identity(each.world_from_model)};
      },
      [&](std::span<const Character> run, std::span<Matrix3x4> out) {
        animate_crowd(run, 0, run.size(), skin, out, scratch->value);
      });
  return true;
}

bool tendon_build_palettes(const TendonPosedCharacter* characters, size_t count,
                           const TendonAsset* asset, TendonMatrix3x4* palettes, size_t capacity,
                           TendonScratch* scratch) {
  const Skin skin = skin_of(asset);
  if (!can_write_crowd(characters, count, skin, palettes, capacity, scratch)) return false;
  const auto is_sound = [&](const TendonPosedCharacter& each) {
    return fits(each.pose, data_of(skin).key);
  };
  if (!std::all_of(characters, characters + count, is_sound)) return false;
  in_runs(
      std::span{characters, count}, palettes, skin,
      [](const TendonPosedCharacter& each) {
        return PosedCharacter{&each.pose->value, matrix_or_identity(each.world_from_model)};
      },
      [&](std::span<const PosedCharacter> run, std::span<Matrix3x4> out) {
        build_palettes(run, skin, out, scratch->value);
      });
  return true;
}

}  // extern "C"
}  // namespace tendon::c
