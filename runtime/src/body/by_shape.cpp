// A limb is two long bones of much the same length. The legs are the pair of like limbs that reach
// down to the ground, and the arms are the longest pair that starts above them, to either side.

#include "body/by_shape.hpp"

#include <algorithm>
#include <optional>

#include "base/axes.hpp"
#include "body/by_name.hpp"

namespace tendon::retarget {
namespace {

// The thresholds are loose enough for cartoon figures, and for the lopsidedness of measured people.
constexpr double kMostUnevenBones = 2.2;   // The ratio of a limb's two bones.
constexpr double kMostUnevenLimbs = 1.25;  // The ratio of a left limb and a right one.
constexpr int kMostParts = 3;              // Twist joints cut a bone into up to this many.
// Pairs are tried one by one. The limbs of a body are among the longest, even with wings and hair.
constexpr std::size_t kMostCandidates = 96;

struct Candidate {
  std::array<JointId, 3> joints{};  // From the top down.
  double length = 0;                // Twice the shorter bone, which favours even ones.
};

using Candidates = std::pmr::vector<Candidate>;
using LimbPair = std::array<Candidate, 2>;

std::pmr::vector<JointId> children_of(const ModelPose& pose, JointId parent) {
  std::pmr::vector<JointId> children{pose.memory()};
  for (JointId joint = parent + 1; joint < pose.skeleton().joint_count(); ++joint) {
    if (parent_of(pose.skeleton(), joint) == parent) children.push_back(joint);
  }
  return children;
}

// The nearest ancestor that is not at the same place. Rigs stack a few groups at one joint.
JointId next_above(const ModelPose& pose, JointId joint) {
  constexpr int kMostStacked = 4;
  constexpr double kRounding = 1e-5;
  JointId above = joint;
  for (int step = 0; step < kMostStacked; ++step) {
    above = parent_of(pose.skeleton(), above);
    if (above == kNoJoint) break;
    if (pose.distance(above, joint) > kRounding * glm::length(pose.at(joint))) return above;
  }
  return kNoJoint;
}

// Where a bone that ends at `end` starts, if it is cut into so many equal parts along one line.
JointId start_of_bone(const ModelPose& pose, JointId end, int parts) {
  constexpr double kStraight = 0.02;
  constexpr double kEven = 0.12;
  std::array<JointId, kMostParts + 1> joints{end};
  for (int part = 1; part <= parts; ++part) {
    joints[part] = next_above(pose, joints[part - 1]);
    if (joints[part] == kNoJoint) return kNoJoint;
  }
  for (int part = 1; part < parts; ++part) {
    const OnBone place = pose.locate(joints[part], end, joints[parts]);
    const double due = static_cast<double>(part) / parts;
    if (place.aside > kStraight || std::abs(place.along - due) > kEven) return kNoJoint;
  }
  return joints[parts];
}

Candidates find_candidates(const ModelPose& pose) {
  const auto is_body = [&](JointId joint) {
    return joint != kNoJoint && !is_helper_name(pose.skeleton().joint_name(joint), pose.memory());
  };
  Candidates limbs{pose.memory()};
  for (JointId end = 0; end < pose.skeleton().joint_count(); ++end) {
    for (int lower_parts = 1; lower_parts <= kMostParts; ++lower_parts) {
      const JointId middle = start_of_bone(pose, end, lower_parts);
      for (int upper_parts = 1; upper_parts <= kMostParts && middle != kNoJoint; ++upper_parts) {
        const JointId top = start_of_bone(pose, middle, upper_parts);
        if (!is_body(top) || !is_body(middle) || !is_body(end)) continue;
        const auto [shorter, longer] =
            std::minmax({pose.distance(top, middle), pose.distance(middle, end)});
        if (longer < kMostUnevenBones * shorter) limbs.push_back({{top, middle, end}, 2 * shorter});
      }
    }
  }
  std::ranges::sort(limbs, [](const Candidate& a, const Candidate& b) {
    return a.length != b.length ? a.length > b.length : a.joints < b.joints;
  });
  limbs.resize(std::min(limbs.size(), kMostCandidates));
  return limbs;
}

class ShapeFinder {
 public:
  explicit ShapeFinder(const ModelPose& pose)
      : pose_{pose}, up_{up_vector(pose.skeleton().up())}, limbs_{find_candidates(pose)} {}

  /// Finds the legs: the pair of long limbs that end nearest the ground. Of two such pairs, the one
  /// that starts higher wins, so that a leg of three bones is taken from its thigh.
  [[nodiscard]] std::optional<LimbPair> find_legs() const {
    return best_pair([&](const LimbPair& pair) -> std::optional<double> {
      double score = 0;
      for (const auto& [joints, length] : pair) {
        if (height(joints[0]) - height(joints[2]) < length / 2) return std::nullopt;
        score += length + height(joints[0]) / 2 - height(joints[2]);
      }
      return score;
    });
  }

  /// Finds the arms: the longest pair that starts above the legs, to either side. A pair with
  /// fingers is favoured, since wings and plaits can be longer than arms.
  [[nodiscard]] std::optional<LimbPair> find_arms(const LimbPair& legs) const {
    constexpr double kShortestTrunk = 0.15;  // In legs.
    constexpr double kParallel = 0.6;
    constexpr double kWorthOfFingers = 1.6;
    return best_pair([&](const LimbPair& pair) -> std::optional<double> {
      const glm::dvec3 trunk = middle(pair) - middle(legs);
      const double rise = glm::dot(trunk, up_);
      if (rise < kShortestTrunk * legs[0].length || rise < glm::length(level(trunk)) ||
          std::abs(glm::dot(across(pair), across(legs))) < kParallel) {
        return std::nullopt;
      }
      const bool has_fingers = children_of(pose_, pair[0].joints[2]).size() >= 3;
      return (pair[0].length + pair[1].length) * (has_fingers ? kWorthOfFingers : 1);
    });
  }

  /// The way to the figure's left. Names tell best, then toes, then knees. Failing those, figures
  /// are built with their left along +X.
  [[nodiscard]] glm::dvec3 leftward(const LimbPair& legs) const {
    constexpr double kPlainlyForward = 0.03;  // In legs.
    const glm::dvec3 left_if_first = across(legs);
    const Side side = side_of(legs[0].joints[0]);
    if (side != kMiddle && side_of(legs[1].joints[0]) != side) {
      return side == kLeft ? left_if_first : -left_if_first;
    }
    const auto& [hip, knee, ankle] = legs[0].joints;
    const JointId toe = toe_of(ankle);
    const glm::dvec3 foot = pose_.at(toe == kNoJoint ? ankle : toe) - pose_.at(ankle);
    const glm::dvec3 bend = pose_.at(knee) - (pose_.at(hip) + pose_.at(ankle)) / 2.0;
    for (const glm::dvec3& ahead : {foot, bend}) {
      const double reach = glm::dot(ahead, glm::cross(left_if_first, up_)) / legs[0].length;
      if (std::abs(reach) > kPlainlyForward) return reach > 0 ? left_if_first : -left_if_first;
    }
    return left_if_first.x >= 0 ? left_if_first : -left_if_first;
  }

  void assign(LimbPair pair, Bone top, const glm::dvec3& leftward, Humanoid& humanoid) const {
    if (glm::dot(across(pair), leftward) < 0) std::swap(pair[0], pair[1]);
    for (const Side side : {kLeft, kRight}) {
      const auto& joints = pair[side].joints;
      std::ranges::copy(joints, &humanoid.joints[role_of(side, top)]);
      if (top == kThigh) {
        humanoid.joints[role_of(side, kToe)] = toe_of(joints[2]);
        continue;
      }
      const JointId above = next_above(pose_, joints[0]);
      const bool is_shared = is_at_or_below(pose_.skeleton(), pair[kRight - side].joints[0], above);
      humanoid.joints[role_of(side, kClavicle)] = is_shared ? kNoJoint : above;
    }
  }

  [[nodiscard]] LimbPair known_pair(const Humanoid& humanoid, Bone top) const {
    LimbPair pair;
    for (const Side side : {kLeft, kRight}) {
      auto& [joints, length] = pair[side];
      std::copy_n(&humanoid.joints[role_of(side, top)], joints.size(), joints.begin());
      length = pose_.distance(joints[0], joints[1]) + pose_.distance(joints[1], joints[2]);
    }
    return pair;
  }

  /// From the top of the second limb to that of the first, level and of unit length.
  [[nodiscard]] glm::dvec3 across(const LimbPair& pair) const {
    return unit_or(level(pose_.at(pair[0].joints[0]) - pose_.at(pair[1].joints[0])), {});
  }

 private:
  template <class Score>
  [[nodiscard]] std::optional<LimbPair> best_pair(const Score& score_of) const {
    std::optional<LimbPair> best;
    double best_score = 0;
    for (std::size_t first = 0; first < limbs_.size(); ++first) {
      for (std::size_t second = first + 1; second < limbs_.size(); ++second) {
        const LimbPair pair{limbs_[first], limbs_[second]};
        const std::optional<double> score = are_opposite(pair) ? score_of(pair) : std::nullopt;
        if (!score || (best && *score <= best_score)) continue;
        best = pair;
        best_score = *score;
      }
    }
    return best;
  }

  // Of like lengths, side by side, and neither a part of the other.
  [[nodiscard]] bool are_opposite(const LimbPair& pair) const {
    constexpr double kNarrowest = 0.04;  // In limbs.
    const auto [a, b] = std::array{pair[0].joints[0], pair[1].joints[0]};
    const glm::dvec3 between = pose_.at(a) - pose_.at(b);
    const double width = glm::length(level(between));
    return pair[0].length < kMostUnevenLimbs * pair[1].length &&
           width > kNarrowest * pair[0].length && width > 2 * std::abs(glm::dot(between, up_)) &&
           !is_at_or_below(pose_.skeleton(), std::max(a, b), std::min(a, b));
  }

  // A heel may be a child too, but it is nearer.
  [[nodiscard]] JointId toe_of(JointId ankle) const {
    const auto children = children_of(pose_, ankle);
    const auto reach = [&](JointId child) {
      return glm::length(level(pose_.at(child) - pose_.at(ankle)));
    };
    return children.empty() ? kNoJoint : std::ranges::max(children, {}, reach);
  }

  [[nodiscard]] Side side_of(JointId joint) const {
    return side_of_name(unqualified(pose_.skeleton().joint_name(joint)));
  }
  [[nodiscard]] double height(JointId joint) const { return glm::dot(pose_.at(joint), up_); }
  [[nodiscard]] glm::dvec3 level(const glm::dvec3& vector) const {
    return perpendicular_part(vector, up_);
  }
  [[nodiscard]] glm::dvec3 middle(const LimbPair& pair) const {
    return (pose_.at(pair[0].joints[0]) + pose_.at(pair[1].joints[0])) / 2.0;
  }

  const ModelPose& pose_;
  glm::dvec3 up_;
  Candidates limbs_;
};

// The joints from this one down, as long as each has just one child.
std::pmr::vector<JointId> strand_from(const ModelPose& pose, JointId joint, std::size_t most) {
  std::pmr::vector<JointId> strand(1, joint, pose.memory());
  while (strand.size() < most) {
    const auto children = children_of(pose, strand.back());
    if (children.size() != 1) break;
    strand.push_back(children[0]);
  }
  return strand;
}

}  // namespace

void find_limbs_by_shape(const ModelPose& pose, bool legs, bool arms, Humanoid& humanoid) {
  const ShapeFinder finder{pose};
  const std::optional<LimbPair> leg_pair =
      legs ? finder.find_legs() : finder.known_pair(humanoid, kThigh);
  if (!leg_pair) return;
  const std::optional<LimbPair> arm_pair = finder.find_arms(*leg_pair);
  if (!arm_pair) return;
  const glm::dvec3 leftward = !legs   ? finder.across(*leg_pair)
                              : !arms ? finder.across(finder.known_pair(humanoid, kUpperArm))
                                      : finder.leftward(*leg_pair);
  humanoid.is_by_shape = true;
  if (legs) finder.assign(*leg_pair, kThigh, leftward, humanoid);
  if (arms) finder.assign(*arm_pair, kUpperArm, leftward, humanoid);
}

void find_fingers_by_shape(const ModelPose& pose, Side side, Humanoid& humanoid) {
  constexpr std::size_t kFewestFingers = 3;
  constexpr std::size_t kFingers = (kBones - kThumb) / kFingerBones;
  const JointId hand = humanoid.at(side, kHand);
  const auto children = children_of(pose, hand);
  if (children.size() > 2 * kFingers) return;
  using Strand = std::pmr::vector<JointId>;
  std::pmr::vector<Strand> fingers{pose.memory()};
  for (const JointId child : children) {
    Strand strand = strand_from(pose, child, kFingerBones + 1);
    if (strand.size() < 2) continue;
    // A finger's knuckle is further from the wrist than its first bone is long. If this joint is
    // not, it starts a bone of the palm.
    const bool is_in_palm = strand.size() > kFingerBones &&
                            pose.distance(hand, child) < pose.distance(child, strand[1]);
    if (is_in_palm) strand.erase(strand.begin());
    fingers.push_back(std::move(strand));
  }
  if (fingers.size() < kFewestFingers || fingers.size() > kFingers) return;
  // The thumb is the least far out along the arm, and the others follow it in a row.
  const JointId elbow = humanoid.at(side, kForearm);
  // Ties are settled by id, since each standard library would settle them in its own way.
  std::ranges::sort(fingers, {}, [&](const Strand& finger) {
    return std::pair{pose.distance(elbow, finger[1]), finger[1]};
  });
  const JointId thumb = fingers[0][1];
  std::ranges::sort(fingers.begin() + 1, fingers.end(), {}, [&](const Strand& finger) {
    return std::pair{pose.distance(thumb, finger[0]), finger[1]};
  });
  for (std::size_t finger = 0; finger < fingers.size(); ++finger) {
    std::copy_n(fingers[finger].begin(), std::min(fingers[finger].size(), kFingerBones),
                &humanoid.joints[role_of(side, kThumb + finger * kFingerBones)]);
  }
}

JointId find_head_by_shape(const ModelPose& pose, const Humanoid& humanoid) {
  constexpr double kCentral = 0.15;  // In widths of the shoulders.
  constexpr std::size_t kLongestNeck = 4;
  constexpr double kCrownPerNeck = 1.25;
  const glm::dvec3 up = up_vector(pose.skeleton().up());
  const auto height = [&](JointId joint) { return glm::dot(pose.at(joint), up); };
  const JointId chest = humanoid.joints[kChest];
  const JointId left = humanoid.at(kLeft, kUpperArm);
  const JointId right = humanoid.at(kRight, kUpperArm);
  JointId head = kNoJoint;
  for (const JointId child : children_of(pose, chest)) {
    if (is_at_or_below(pose.skeleton(), left, child) ||
        is_at_or_below(pose.skeleton(), right, child) ||
        std::abs(pose.locate(child, left, right).along - 0.5) > kCentral) {
      continue;
    }
    // The neck ends where the face branches out, or where it stops rising. A last bone that is
    // much longer than all before it is the head's own, and ends at the crown.
    auto neck = strand_from(pose, child, kLongestNeck);
    while (neck.size() > 1 && height(neck.back()) <= height(neck[neck.size() - 2])) neck.pop_back();
    if (const std::size_t last = neck.size() - 1;
        last > 0 && children_of(pose, neck[last]).empty() &&
        pose.distance(neck[last], neck[last - 1]) >
            kCrownPerNeck * pose.distance(neck[last - 1], last > 1 ? neck[0] : chest)) {
      neck.pop_back();
    }
    if (height(neck.back()) > height(head == kNoJoint ? chest : head)) head = neck.back();
  }
  return head;
}

}  // namespace tendon::retarget
