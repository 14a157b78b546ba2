// A pair of limbs is two chains of the same length that leave the trunk at one joint. Legs are the
// pairs that hang down. An animal has two such pairs that end at one height, one behind the other.
// A person's arms may hang too, but they start above the legs and not before them.

#include "body/limbs.hpp"

#include <algorithm>

#include "base/axes.hpp"

namespace tendon::importers::retargeting {

BoneTree::BoneTree(const Rig& rig, const ModelPose& pose, const std::vector<bool>& is_skinned,
                   LowestSkin skin)
    : pose_{pose},
      up_{rig.up()},
      skin_{std::move(skin)},
      is_bone_(rig.joints().size()),
      reach_(is_bone_.size()),
      next_(is_bone_.size(), kNoJoint) {
  for (auto joint = static_cast<JointId>(is_bone_.size()); joint-- > 0;) {
    const JointId parent = parent_of(rig.skeleton(), joint);
    // A joint without skin may still mark the tip of a bone that has some.
    const bool is_own = is_skinned.empty()
                            ? may_be_bone(rig, joint)
                            : is_skinned[joint] || (parent != kNoJoint && is_skinned[parent] &&
                                                    may_be_bone(rig, joint));
    is_bone_[joint] = is_bone_[joint] || is_own;
    if (!is_bone_[joint] || parent == kNoJoint) continue;
    is_bone_[parent] = true;
    if (const double reach = reach_[joint] + pose.distance(parent, joint);
        reach >= reach_[parent]) {
      reach_[parent] = reach;
      next_[parent] = joint;
    }
  }
}

Chain BoneTree::longest_chain(JointId first) const {
  Chain chain;
  for (JointId joint = first; joint != kNoJoint; joint = next_[joint]) chain.push_back(joint);
  return chain;
}

// If no joint marks the end of the last bone, only its skin shows how far down it goes.
double BoneTree::lowest(const Chain& limb) const {
  const JointId low = std::ranges::min(limb, {}, [&](JointId joint) { return height(joint); });
  return std::min(height(low), glm::dot(skin_[limb.back()].value_or(pose_.at(low)), up_));
}

std::vector<Chain> BoneTree::hanging_limbs() const {
  // Of a limb's length. A standing wolf's hind leg drops by 0.86 of it, and a frog's by about 0.4.
  constexpr double kLeastDrop = 0.4;
  // Of the largest drop. This leaves out toes, ears and a dinosaur's arms.
  constexpr double kLeastShare = 0.4;
  constexpr std::size_t kMostKept = 48;  // Every two are compared. A spider has 8.
  const Skeleton& skeleton = pose_.skeleton();
  std::vector<int> branches(is_bone_.size());
  for (JointId joint = 0; joint < is_bone_.size(); ++joint) {
    if (const auto parent = skeleton.parent(joint); parent && is_bone_[joint]) ++branches[*parent];
  }
  std::vector<Chain> limbs;
  double largest = 0;
  for (JointId joint = 0; joint < is_bone_.size(); ++joint) {
    const JointId parent = parent_of(skeleton, joint);
    if (!is_bone_[joint] || parent == kNoJoint || branches[parent] < 2) continue;
    Chain limb = longest_chain(joint);
    if (!(drop(limb) > kLeastDrop * reach_[joint])) continue;
    largest = std::max(largest, drop(limb));
    limbs.push_back(std::move(limb));
  }
  std::erase_if(limbs, [&](const Chain& limb) { return drop(limb) < kLeastShare * largest; });
  std::ranges::stable_sort(limbs, {}, [&](const Chain& limb) { return reach_[limb[0]]; });
  limbs.resize(std::min(limbs.size(), kMostKept));
  return limbs;
}

// Nothing if the limbs that start at these joints cannot be a left and a right one.
std::optional<double> BoneTree::unlikeness(JointId a, JointId b) const {
  constexpr double kMostUneven = 1.15;  // Rigs that are posed with stretchy IK differ by a tenth.
  // So that a tenth of a leg's length counts for as much as the whole width of the hips.
  constexpr double kWorthOfLength = 5;
  const Skeleton& skeleton = pose_.skeleton();
  const std::string_view name = unqualified(skeleton.joint_name(a));
  const std::string_view other = unqualified(skeleton.joint_name(b));
  const Side side = side_of_name(name);
  const auto [shorter, longer] = std::minmax(reach_[a], reach_[b]);
  if (skeleton.parent(a) != skeleton.parent(b) || longer > kMostUneven * shorter ||
      (side == kMiddle ? side_of_name(other) != kMiddle : side_of_name(other) != kRight - side)) {
    return std::nullopt;
  }
  const bool is_named_opposite = name != other && mirrored_name(name, pose_.memory()) == other;
  return is_named_opposite ? 0 : pose_.distance(a, b) + kWorthOfLength * (longer - shorter);
}

// Short limbs are paired first, so that a trunk which ends in legs is not taken for a limb itself.
std::vector<LimbPair> BoneTree::hanging_pairs() const {
  const std::vector<Chain> limbs = hanging_limbs();
  std::vector<LimbPair> pairs;
  const auto is_taken = [&](const Chain& limb) {
    return std::ranges::any_of(pairs, [&](const LimbPair& pair) {
      return is_at_or_below(pose_.skeleton(), pair[0][0], limb[0]) ||
             is_at_or_below(pose_.skeleton(), pair[1][0], limb[0]);
    });
  };
  const auto partner_of = [&](const Chain& limb) {
    const Chain* partner = nullptr;
    double least = 0;
    for (const Chain& other : limbs) {
      if (&other == &limb || is_taken(other)) continue;
      const std::optional<double> difference = unlikeness(limb[0], other[0]);
      if (!difference || (partner != nullptr && *difference >= least)) continue;
      partner = &other;
      least = *difference;
    }
    return partner;
  };
  for (const Chain& limb : limbs) {
    const Chain* partner = is_taken(limb) ? nullptr : partner_of(limb);
    // A tail may be as long as a leg, but that leg is more like the other.
    if (partner != nullptr && partner_of(*partner) == &limb) pairs.push_back({limb, *partner});
  }
  return pairs;
}

std::optional<std::array<LimbPair, 2>> BoneTree::find_four_legs() const {
  // All are in heights of a leg. Legs may end at the hock, where the feet hang from IK controls.
  constexpr double kMostUnevenEnds = 0.4;
  constexpr double kShortestTrunk = 0.4;  // A skirt's front and back are about 0.3 apart.
  constexpr double kOnGround = 0.1;       // A third pair that ends this low makes six legs.
  std::vector<LimbPair> pairs = hanging_pairs();
  if (pairs.size() < 2) return std::nullopt;
  const auto end_of = [&](const LimbPair& pair) {
    return std::min(lowest(pair[0]), lowest(pair[1]));
  };
  std::ranges::stable_sort(pairs, {}, end_of);
  // A leg of one joint, whose skin alone hangs down, has no ankle to place.
  const auto has_lone_joint = [](const LimbPair& pair) {
    return pair[0].size() < 2 || pair[1].size() < 2;
  };
  if (has_lone_joint(pairs[0]) || has_lone_joint(pairs[1])) return std::nullopt;
  const auto top_of = [&](const LimbPair& pair) {
    return (pose_.at(pair[0][0]) + pose_.at(pair[1][0])) / 2.0;
  };
  const double leg = std::max(drop(pairs[0][0]), drop(pairs[0][1]));
  const glm::dvec3 trunk = top_of(pairs[1]) - top_of(pairs[0]);
  const double level = glm::length(perpendicular_part(trunk, up_));
  if (end_of(pairs[1]) - end_of(pairs[0]) > kMostUnevenEnds * leg || level < kShortestTrunk * leg ||
      level < std::abs(glm::dot(trunk, up_)) ||
      (pairs.size() > 2 && end_of(pairs[2]) - end_of(pairs[1]) < kOnGround * leg)) {
    return std::nullopt;
  }
  return std::array{pairs[0], pairs[1]};
}

}  // namespace tendon::importers::retargeting
