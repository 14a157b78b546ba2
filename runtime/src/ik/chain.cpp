// Cyclic coordinate descent: from the tip up, each joint turns the end towards the target, within
// its limits. Alone, that curls the tip and crawls when the chain is nearly straight. So the first
// passes are gentle, which spreads the bend, and each joint aims not at the target itself but at
// the place from which the top joint's swing will bring the end there.

#include <algorithm>

#include "base/elementary.hpp"
#include "base/weights.hpp"
#include "ik/joint_frame.hpp"
#include "tendon/ik.hpp"

namespace tendon {
namespace {

using glm::dquat;
using glm::dvec3;

constexpr double kChainReached = 1e-3;  // Of the chain's length.

class ChainSolver {
 public:
  ChainSolver(const ChainIk& ik, Pose& pose) : ik_{ik}, skeleton_{pose.skeleton()}, frames_{pose} {
    const dvec3 end = frames_.position(ik.end, kModel);
    target_ = glm::mix(end, dvec3{ik.target}, double{saturate(ik.weight)});
    dvec3 below = end;
    for (auto link = ik.chain.rbegin(); link != ik.chain.rend(); ++link) {
      const dvec3 own = frames_.position(link->joint, kModel);
      length_ += glm::distance(own, below);
      below = own;
    }
  }

  [[nodiscard]] bool is_at(const dvec3& place) const {
    return glm::distance(frames_.position(ik_.end, kModel), place) <= kChainReached * length_;
  }

  void run() {
    const auto links = static_cast<double>(ik_.chain.size());
    for (int pass = 0; pass < ik_.most_passes && (pass == 0 || !is_at(target_)); ++pass) {
      // If the top joint is at a limit, its swing cannot be counted on.
      const bool counts_on_swing = pass % 2 == 0 && pass < ik_.most_passes / 2;
      sweep(std::min(1.0, (pass + 1) * 1.5 / links), counts_on_swing);
    }
  }

 private:
  void sweep(double share, bool counts_on_swing) {
    const JointId last = ik_.chain.back().joint;
    // Both pairs are in the frame of the joint whose turn it is. The end turns with that joint.
    PointPair fixed = frames_.down({target_, frames_.position(ik_.chain[0].joint, kModel)}, last);
    const dvec3 tip = frames_.position(ik_.end, last);
    PointPair end{tip, tip};
    for (std::size_t index = ik_.chain.size(); index-- > 0;) {
      const ChainLink& link = ik_.chain[index];
      const dvec3 goal =
          index > 0 && counts_on_swing ? at_reach(end[0], fixed[1], fixed[0]) : fixed[0];
      const JointId above = ik_.chain[index > 0 ? index - 1 : 0].joint;
      fixed = frames_.up(fixed, link.joint, above);
      turn(link, end[0], goal, index > 0 ? share : 1);
      end = frames_.up(end, link.joint, above);
    }
  }

  /// Where a turn about the origin can bring `end` so that it is as far from `top` as the target
  /// is.
  static dvec3 at_reach(const dvec3& end, const dvec3& top, const dvec3& target) {
    const double lengths = 2 * glm::length(end) * glm::length(top);
    if (!(lengths > 0)) return target;
    const dvec3 to_top = glm::normalize(top);
    const dvec3 reach = target - top;
    const double cosine = std::clamp(
        (glm::dot(end, end) + glm::dot(top, top) - glm::dot(reach, reach)) / lengths, -1.0, 1.0);
    const double least = 1e-6 * glm::length(end);
    const dvec3 aside = unit_or(
        perpendicular_part(end, to_top),
        unit_or(perpendicular_part(target, to_top), any_perpendicular(to_top), least), least);
    return to_top * cosine + aside * std::sqrt(1 - cosine * cosine);
  }

  void turn(const ChainLink& link, const dvec3& end, const dvec3& goal, double share) {
    const dquat rest{skeleton_.rest(link.joint).rotation};
    const dquat now = glm::conjugate(rest) * dquat{frames_.local(link.joint).rotation};
    const double most = positive_part(link.max_angle);
    if (!link.hinge) {
      const dquat wanted = now * part_of(rotation_between(end, goal), share);
      const double angle = 2 * elementary::acos(std::min(std::abs(wanted.w), 1.0));
      return frames_.set_rotation(link.joint,
                                  rest * part_of(wanted, angle > most ? most / angle : 1));
    }
    const dvec3 hinge = hinge_in_frame(skeleton_, link.joint, *link.hinge);
    const auto angle_of = [&](const dquat& q) {
      return std::remainder(2 * elementary::atan2(glm::dot(dvec3{q.x, q.y, q.z}, hinge), q.w),
                            2 * std::numbers::pi);
    };
    const double wanted = angle_of(now) + share * angle_of(twist_between(end, goal, hinge));
    const double angle = std::min<double>(std::max<double>(wanted, link.min_angle), link.max_angle);
    frames_.set_rotation(link.joint, rest * elementary::angle_axis(angle, hinge));
  }

  const ChainIk& ik_;
  Skeleton skeleton_;
  JointFrames frames_;
  dvec3 target_{0};
  double length_ = 0;
};

}  // namespace

bool solve(const ChainIk& ik, Pose& pose) noexcept {
  require(!ik.chain.empty(), "a chain needs at least one joint");
  require(std::ranges::adjacent_find(ik.chain, std::greater_equal{}, &ChainLink::joint) ==
              ik.chain.end(),
          "a joint of the chain is not below the one before it");
  ChainSolver solver{ik, pose};
  if (ik.weight > 0) solver.run();
  return solver.is_at(ik.target);
}

}  // namespace tendon
