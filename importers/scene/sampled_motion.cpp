#include "scene/sampled_motion.hpp"

#include <algorithm>
#include <cassert>

#include "scene/transform.hpp"

namespace tendon::importers {

Motion decoded_motion(double frames_per_second, std::size_t frame_count, std::size_t joint_count,
                      FrameDecoder decode) {
  assert(frames_per_second > 0 && frame_count > 0);
  const auto last = static_cast<double>(frame_count - 1);
  Motion motion;
  for (std::size_t frame = 1; frame < frame_count; ++frame) {
    motion.frames.push_back(static_cast<double>(frame) / frames_per_second);
  }
  // Shared, because clips are copied whenever they are cut or bound.
  motion.pose_at = [=, shared = std::make_shared<const FrameDecoder>(std::move(decode))](
                       double seconds, std::span<Trs> pose) {
    constexpr double kOnFrame = 1e-7;  // Covers the rounding of frame / rate * rate.
    const double position = std::clamp(seconds * frames_per_second, 0.0, last);
    const auto frame = static_cast<std::size_t>(position + kOnFrame);
    const double amount = position - static_cast<double>(frame);
    (*shared)(frame, pose.first(joint_count));
    if (amount < kOnFrame) return;
    std::vector<Trs> next(joint_count);
    (*shared)(frame + 1, next);
    for (std::size_t joint = 0; joint < joint_count; ++joint) {
      pose[joint] = interpolate(pose[joint], next[joint], amount);
    }
  };
  return motion;
}

Motion sampled_motion(double frames_per_second, std::size_t joint_count, std::vector<Trs> poses) {
  assert(joint_count > 0);
  const std::size_t frame_count = poses.size() / joint_count;
  return decoded_motion(frames_per_second, frame_count, joint_count,
                        [all = std::move(poses)](std::size_t frame, std::span<Trs> pose) {
                          std::copy_n(&all[frame * pose.size()], pose.size(), pose.begin());
                        });
}

}  // namespace tendon::importers
