#include <algorithm>
#include <cassert>

#include "scene/transform.hpp"

namespace tendon::importers {

Motion sampled_motion(double frames_per_second, std::size_t joint_count, std::vector<Trs> poses) {
  assert(frames_per_second > 0 && joint_count > 0 && poses.size() >= joint_count);
  const std::size_t last = poses.size() / joint_count - 1;
  Motion motion;
  for (std::size_t frame = 1; frame <= last; ++frame) {
    motion.frames.push_back(static_cast<double>(frame) / frames_per_second);
  }
  // Shared, because clips are copied whenever they are cut or bound.
  motion.pose_at = [=, shared = std::make_shared<const std::vector<Trs>>(std::move(poses))](
                       double seconds, std::span<Trs> pose) {
    constexpr double kOnFrame = 1e-7;  // Covers the rounding of frame / rate * rate.
    const double position = std::clamp(seconds * frames_per_second, 0.0, static_cast<double>(last));
    const auto frame = static_cast<std::size_t>(position + kOnFrame);
    const double amount = position - static_cast<double>(frame);
    const Trs* from = &(*shared)[frame * joint_count];
    for (std::size_t joint = 0; joint < joint_count; ++joint) {
      pose[joint] = amount < kOnFrame ? from[joint]
                                      : interpolate(from[joint], from[joint + joint_count], amount);
    }
  };
  return motion;
}

}  // namespace tendon::importers
