#include "tendon/sample.hpp"

#include "blob/clip_extras.hpp"
#include "blob/pose_layout.hpp"
#include "core/access.hpp"
#include "core/channels.hpp"
#include "core/frames_at.hpp"
#include "core/timeline.hpp"
#include "kernels/decode.hpp"
#include "kernels/hierarchy.hpp"

namespace tendon {
namespace {

/// Samples joints in any order, decoding a block only when the joint is in another.
class JointSampler {
 public:
  JointSampler(const Clip& clip, float seconds, const Skeleton& skeleton, Wrap wrap)
      : clip_{data_of(clip)},
        rest_{base_of(clip_, data_of(skeleton).rest.begin())},
        frames_{frames_at(clip_, find_lap(clip_, seconds, wrap).seconds)} {
    require(clip.fits(skeleton), "the clip belongs to another skeleton");
  }

  Transform operator()(JointId joint) {
    require(joint < clip_.key.joint_count, "the skeleton has no such joint");
    if (const std::size_t block = joint / format::kLanes; block != block_) {
      kernels::decode(clip_, frames_, {rest_, block, (block + 1) * format::kLanes, rows_.data()});
      block_ = block;
    }
    return read_joint(rows_.data(), joint % format::kLanes);
  }

  /// Faster, if no other joint of its block is wanted.
  Transform alone(JointId joint) {
    if (joint >= clip_.key.joint_count || is_decoded(clip_)) return (*this)(joint);
    return kernels::decode_joint(clip_, frames_, rest_, joint);
  }

 private:
  const format::Clip& clip_;
  const float* rest_;
  kernels::Frames frames_;
  std::size_t block_ = format::kNone;
  alignas(64) std::array<float, format::kPoseBlock> rows_;
};

}  // namespace

void sample(const Clip& clip, float seconds, Pose& pose, Wrap wrap) noexcept {
  const format::Clip& data = data_of(clip);
  require_skeleton(pose, data.key);
  const float* rest = data_of(pose.skeleton()).rest.begin();
  const double time = find_lap(data, seconds, wrap).seconds;
  kernels::decode(data, frames_at(data, time),
                  {base_of(data, rest), 0, pose.active_joints(), floats_of(pose)});
  if (data.key.channel_count != 0) write_channels(data, time, rest, pose.channels());
}

void sample_channels(const Clip& clip, float seconds, std::span<float> channels,
                     Wrap wrap) noexcept {
  const format::Clip& data = data_of(clip);
  require(channels.size() >= data.key.channel_count, "the buffer is too short for the channels");
  write_curves(data, find_lap(data, seconds, wrap).seconds, channels.data());
}

Transform sample_joint(const Clip& clip, float seconds, const Skeleton& skeleton, JointId joint,
                       Wrap wrap) noexcept {
  return JointSampler{clip, seconds, skeleton, wrap}.alone(joint);
}

Matrix3x4 sample_chain(const Clip& clip, float seconds, const Skeleton& skeleton, JointId joint,
                       Wrap wrap) noexcept {
  return compose_chain(data_of(skeleton), joint, JointSampler{clip, seconds, skeleton, wrap});
}

float clip_time(const Clip& clip, double elapsed, Wrap wrap) noexcept {
  return static_cast<float>(find_lap(data_of(clip), elapsed, wrap).seconds);
}

const char* simd_target() noexcept { return kernels::target_name(); }

}  // namespace tendon
