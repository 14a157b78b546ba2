#include "mixer.hpp"

#include "kernels/mix.hpp"
#include "tendon/blend.hpp"
#include "tendon/sample.hpp"
#include "weights.hpp"

namespace tendon {

double averaged_weight(std::span<const WeightedClip> clips) {
  double total = 0;
  for (const WeightedClip& input : clips)
    total += is_averaged(input) ? positive_part(input.weight) : 0;
  return total;
}

void sample_average(std::span<const WeightedClip> clips, Pose& pose, Pose& spare) {
  while (!clips.empty() && !is_averaged(clips.back())) clips = clips.first(clips.size() - 1);
  if (clips.empty()) return pose.reset();
  const double total = averaged_weight(clips);
  bool started = false;
  float sum_weight = 0;
  for (const WeightedClip& input : clips) {
    if (!is_averaged(input)) continue;
    const auto weight = static_cast<float>(positive_part(input.weight) / total);
    sample(input.clip, input.seconds, started ? spare : pose, input.wrap);
    if (started)
      kernels::sum(kernels::operands(pose, spare, pose), sum_weight, weight,
                   &input == &clips.back());
    sum_weight = started ? 1 : weight;
    started = true;
  }
}

void add_differences(std::span<const WeightedClip> clips, float weight, std::span<const float> mask,
                     Pose& pose, Pose& spare) {
  for (const WeightedClip& input : clips) {
    if (input.weight == 0 || data_of(input.clip).additive == 0) continue;
    sample(input.clip, input.seconds, spare, input.wrap);
    add(pose, spare, input.weight * weight, mask, pose);
  }
}

}  // namespace tendon
