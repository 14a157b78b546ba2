#include "tendon/inertializer.hpp"

#include "gap.hpp"
#include "kernels/mix.hpp"
#include "weights.hpp"

namespace tendon {

void measure_gap(const MovingPose& from, const MovingPose& to, float interval,
                 float* gap) noexcept {
  const format::SkeletonKey& key = key_of(from.now);
  for (const Pose* pose : {&from.earlier, &to.now, &to.earlier}) require_skeleton(*pose, key);
  const std::size_t joints = key.joint_count;
  constexpr float kShortest = 1e-6F;
  kernels::measure_gap(
      {floats_of(from.now), floats_of(to.now), gap, joints, key},
      {floats_of(from.earlier), floats_of(to.earlier), gap + pose_size(key), joints, key},
      std::abs(interval) > kShortest ? 1 / interval : 0);
}

// A quartic that starts with the gap's value and slope, and lands with no speed or acceleration.
void apply_gap(const float* gap, float elapsed, float duration, Pose& pose) noexcept {
  if (!(elapsed < duration && duration > 0)) return;
  const format::SkeletonKey& key = key_of(pose);
  constexpr float kLongestCoast = 1e3F;  // Seconds at the gap's velocity; more could overflow.
  const float done = saturate(elapsed / duration);
  const float left = (1 - done) * (1 - done) * (1 - done);
  kernels::apply_gap({gap, gap + pose_size(key), floats_of(pose), pose.active_joints(), key},
                     left * (1 + 3 * done), std::min(left * done * duration, kLongestCoast));
}

Inertializer::Inertializer(const Skeleton& skeleton, std::pmr::memory_resource* memory)
    : skeleton_{skeleton}, gap_(gap_size(data_of(skeleton).key), memory) {}

void Inertializer::start(const MovingPose& from, const MovingPose& to, float interval,
                         float duration) noexcept {
  require_skeleton(from.now, data_of(skeleton_).key);
  measure_gap(from, to, interval, gap_.data());
  elapsed_ = 0;
  duration_ = duration;
}

void Inertializer::apply(Pose& pose) const noexcept {
  require_skeleton(pose, data_of(skeleton_).key);
  apply_gap(gap_.data(), elapsed_, duration_, pose);
}

}  // namespace tendon
