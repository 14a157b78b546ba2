#include "blob/ik_format.hpp"
#include "blob/limits.hpp"
#include "blob/pose_layout.hpp"
#include "blob/validate.hpp"

namespace tendon::format {
namespace {

bool is_limb(const IkLimb& limb, const Skeleton& skeleton) {
  return is_below(limb.end, limb.middle, skeleton) && is_below(limb.middle, limb.root, skeleton);
}

bool is_gaze(const IkGaze& gaze, const Skeleton& skeleton) {
  if (gaze.links.count == 0 || gaze.links.count > kMaxIkParts) return false;
  const IkLink* above = nullptr;
  for (const IkLink& link : gaze.links) {
    const bool is_placed = above == nullptr ? link.joint < skeleton.joints.count
                                            : is_below(link.joint, above->joint, skeleton);
    if (!is_placed || !is_amount(link.share, 1) || !is_amount(link.max_angle) ||
        !is_point(link.hinge))
      return false;
    above = &link;
  }
  return is_point(gaze.forward) && is_point(gaze.offset);
}

}  // namespace

Fault validate(const Ik& ik, Extent extent, const Surroundings& blob) {
  const auto* skeleton = find_section<Skeleton>(blob.header);
  if (skeleton == nullptr) return "IK: the blob has no skeleton";
  if (!extent.holds(ik.feet, ik.gazes, ik.hands) ||
      !std::ranges::all_of(ik.gazes, [&](const IkGaze& gaze) { return extent.holds(gaze.links); }))
    return "IK: an array leaves its section";
  const auto is_foot = [&](const IkFoot& foot) {
    return is_limb(foot.leg, *skeleton) && foot.sole < blob.key.joint_count &&
           foot.contact < blob.key.channel_count && is_amount(foot.most_distance) &&
           is_amount(foot.release_seconds);
  };
  const auto is_hand = [&](const IkHand& hand) {
    return is_limb(hand.arm, *skeleton) && is_amount(hand.softness, 1);
  };
  const bool is_in_range =
      std::max({ik.feet.count, ik.gazes.count, ik.hands.count}) <= kMaxIkParts &&
      (ik.pelvis == kNone || ik.pelvis < blob.key.joint_count) &&
      std::ranges::all_of(ik.feet, is_foot) && std::ranges::all_of(ik.hands, is_hand) &&
      std::ranges::all_of(ik.gazes, [&](const IkGaze& gaze) { return is_gaze(gaze, *skeleton); });
  return is_in_range ? nullptr : "IK: a value is out of range";
}

}  // namespace tendon::format
