#include "tendon/crowd.hpp"

#include "kernels/mix.hpp"
#include "tendon/blend.hpp"
#include "tendon/palette.hpp"
#include "tendon/sample.hpp"
#include "weights.hpp"

namespace tendon {
namespace {

bool is_averaged(const WeightedClip& input) {
  return input.weight > 0 && data_of(input.clip).additive == 0;
}

void sample_average(std::span<const WeightedClip> clips, Pose& pose, Pose& spare) {
  const WeightedClip* last = nullptr;
  double total = 0;
  for (const WeightedClip& input : clips) {
    if (!is_averaged(input)) continue;
    last = &input;
    total += positive_part(input.weight);
  }
  if (last == nullptr) return pose.reset();

  std::optional<float> sum_weight;
  for (const WeightedClip& input : clips) {
    if (!is_averaged(input)) continue;
    const auto weight = static_cast<float>(positive_part(input.weight) / total);
    sample(input.clip, input.seconds, sum_weight ? spare : pose, input.wrap);
    if (sum_weight)
      kernels::sum(kernels::operands(pose, spare, pose), *sum_weight, weight, &input == last);
    sum_weight = sum_weight ? 1 : weight;
  }
}

}  // namespace

void sample(std::span<const WeightedClip> clips, Pose& pose, Scratch& scratch) noexcept {
  Pose& spare = detail::Access::poses(scratch)[0];
  if (spare.active_joints() != pose.active_joints()) spare.set_active_joints(pose.active_joints());
  sample_average(clips, pose, spare);
  for (const WeightedClip& input : clips) {
    if (input.weight == 0 || data_of(input.clip).additive == 0) continue;
    sample(input.clip, input.seconds, spare, input.wrap);
    add(pose, spare, input.weight, {}, pose);
  }
}

void animate_crowd(std::span<const Character> characters, std::size_t begin, std::size_t end,
                   const Skin& skin, std::span<Matrix3x4> palettes, Scratch& scratch) noexcept {
  const std::size_t size = skin.palette_size();
  require(begin <= end && end <= characters.size(), "the range is not within the crowd");
  require(palettes.size() >= end * size, "the buffer is too short for the crowd's palettes");
  Pose& pose = detail::Access::poses(scratch)[1];
  for (std::size_t index = begin; index < end; ++index) {
    const Character& character = characters[index];
    pose.set_active_joints(character.active_joints);
    sample(character.clips, pose, scratch);
    build_palette(pose, skin, palettes.subspan(index * size, size), character.world_from_model);
  }
}

}  // namespace tendon
