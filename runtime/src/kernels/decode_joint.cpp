// One joint of a packed clip, from only its own fields. It has the bits that `decode` gives.

#include "kernels/decode.hpp"
#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/decode_joint.cpp"
#include <hwy/foreach_target.h>

#include "kernels/turns-inl.hpp"
#include "kernels/unpack-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tendon::kernels::HWY_NAMESPACE {
namespace {

using namespace format;
using format::Clip;

/// A group's bits for the first joint of its block.
constexpr std::uint64_t kFirstJoint = 1 | 1ULL << kLanes | 1ULL << 2 * kLanes;

/// The scalars of one joint, read one by one, in every lane.
class JointScalars {
 public:
  HWY_INLINE JointScalars(const Clip& clip, const Frames& frames, std::size_t joint)
      : clip_{clip},
        frames_{frames},
        lane_{joint % kLanes},
        takes_arcs_{clip.segments.count != 0 && takes_arcs(clip, frames)},
        animated_{clip.blocks[joint / kLanes].first_animated},
        constants_{clip.constants.begin() + clip.blocks[joint / kLanes].first_constant} {}

  [[nodiscard]] HWY_INLINE Vec3 vector(const Group& group) const {
    const Ends ends = read(group);
    if (!ends.are_apart) return ends.from;
    const auto& [from, to, are_apart] = ends;
    return {mix(from.x, to.x, frames_.amount), mix(from.y, to.y, frames_.amount),
            mix(from.z, to.z, frames_.amount)};
  }
  [[nodiscard]] HWY_INLINE Turn turn(const Group& group) const {
    if (group.is_zero()) return {{splat(0), splat(0), splat(0), splat(1)}, splat(1)};
    if (!takes_arcs_) return turn_of(vector(group), 1);
    const Ends ends = read(group);
    return turn_between(ends.from, ends.to, frames_.amount, 1);
  }
  HWY_INLINE void pass(const Group& group) {
    animated_ += hwy::PopCount(group.animated);
    constants_ += hwy::PopCount(group.constant);
  }

 private:
  /// The scalars in the two frames, or already mixed in `from`.
  struct Ends {
    Vec3 from;
    Vec3 to;
    bool are_apart;
  };

  [[nodiscard]] HWY_INLINE Ends read(const Group& group) const {
    const auto rank = [this](std::uint64_t set, std::size_t axis) TENDON_LAMBDA {
      return hwy::PopCount(set & ((1ULL << (axis * kLanes + lane_)) - 1));
    };
    const auto has = [this](std::uint64_t set, std::size_t axis)
                         TENDON_LAMBDA { return (set >> (axis * kLanes + lane_) & 1) != 0; };
    std::array<Floats, 3> from;
    for (std::size_t axis = 0; axis < 3; ++axis)
      from[axis] = splat(has(group.constant, axis) ? constants_[rank(group.constant, axis)] : 0);
    std::array<Floats, 3> to = from;
    bool are_apart = false;
    if ((group.animated >> lane_ & kFirstJoint) != 0) {
      const Cursor first{clip_, frames_.first};
      are_apart = frames_.amount != 0 && (takes_arcs_ || first.ends_segment());
      for (std::size_t axis = 0; axis < 3; ++axis) {
        if (!has(group.animated, axis)) continue;
        const std::size_t index = animated_ + rank(group.animated, axis);
        const std::uint32_t bit = first.bit_of(index);
        if (frames_.amount != 0 && !are_apart) {
          from[axis] = first.scalar<Unpacking::kMix>(index, bit, frames_.amount);
          continue;
        }
        from[axis] = first.scalar<Unpacking::kFrame>(index, bit, 0);
        if (!are_apart) continue;
        const Cursor second{clip_, frames_.second};
        const bool shares_fields = frames_.second != 0 && !first.ends_segment();
        to[axis] =
            second.scalar<Unpacking::kFrame>(index, shares_fields ? bit : second.bit_of(index), 0);
      }
    }
    return {{from[0], from[1], from[2]}, {to[0], to[1], to[2]}, are_apart};
  }

  const Clip& clip_;
  const Frames& frames_;
  std::size_t lane_;
  bool takes_arcs_;
  std::size_t animated_;
  const float* constants_;
};

}  // namespace

Transform decode_joint(const format::Clip& clip, const Frames& frames, const float* rest,
                       std::size_t joint) {
  const Block& kinds = clip.blocks[joint / kLanes];
  rest = (clip.additive != 0 ? kIdentityBlock.data() : rest + joint / kLanes * kPoseBlock) +
         joint % kLanes;
  const auto at_rest = [rest](std::size_t row) TENDON_LAMBDA { return splat(rest[row * kLanes]); };
  JointScalars scalars{clip, frames, joint};
  const Turn turn = scalars.turn(group_of(kinds, kTurn));
  const Vec4 q =
      compose(Vec4{at_rest(0), at_rest(1), at_rest(2), at_rest(3)}, turn.direction) * turn.factor;
  scalars.pass(group_of(kinds, kTurn));
  const auto next_vector = [&](ScalarRow kind, std::size_t row) TENDON_LAMBDA {
    const Group group = group_of(kinds, kind);
    Vec3 v{at_rest(row), at_rest(row + 1), at_rest(row + 2)};
    if (((group.animated | group.constant) >> joint % kLanes & kFirstJoint) != 0)
      v = mul_add(scalars.vector(group), splat(1), v);
    scalars.pass(group);
    return glm::vec3{hn::GetLane(v.x), hn::GetLane(v.y), hn::GetLane(v.z)};
  };
  return {next_vector(kShift, kTranslation),
          {hn::GetLane(q.w), hn::GetLane(q.x), hn::GetLane(q.y), hn::GetLane(q.z)},
          next_vector(kStretch, kScale)};
}

}  // namespace tendon::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tendon::kernels {

HWY_EXPORT(decode_joint);

Transform decode_joint(const format::Clip& clip, const Frames& frames, const float* rest,
                       std::size_t joint) {
  return HWY_DYNAMIC_DISPATCH(decode_joint)(clip, frames, rest, joint);
}

}  // namespace tendon::kernels
#endif
