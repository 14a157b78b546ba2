#include "tendon/inertializer.hpp"

#include "base/weights.hpp"
#include "core/mixer.hpp"
#include "play/gap.hpp"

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

void apply_gap(const float* gap, float elapsed, float duration, Pose& pose,
               std::span<const float> progress) noexcept {
  if (!(elapsed < duration && duration > 0)) return;
  const format::SkeletonKey& key = key_of(pose);
  constexpr float kLongestCoast = 1e3F;  // Seconds at the gap's velocity; more could overflow.
  kernels::apply_gap({gap, gap + pose_size(key), floats_of(pose), pose.active_joints(), key},
                     progress.empty() ? saturate(elapsed / duration) : 1, progress,
                     std::clamp(elapsed, 0.0F, kLongestCoast));
}

Inertializer::Inertializer(const Skeleton& skeleton, std::pmr::memory_resource* memory)
    : skeleton_{skeleton}, gap_(gap_size(data_of(skeleton).key), memory) {}

Inertializer::Inertializer(const Inertializer& other, std::pmr::memory_resource* memory)
    : skeleton_{other.skeleton_},
      elapsed_{other.elapsed_},
      duration_{other.duration_},
      gap_{other.gap_, memory} {}

void Inertializer::advance(float seconds) noexcept {
  if (accept_signed_step(seconds)) elapsed_ += seconds;
}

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
