#include "merge/containers.hpp"

#include <algorithm>
#include <cmath>

#include "base/axes.hpp"
#include "edits/convert.hpp"
#include "scene/key_gaps.hpp"
#include "scene/transform.hpp"

namespace tendon::importers {
namespace {

using Matrices = std::vector<glm::dmat4>;

// Calls `visit(joint, partner)` for each joint of `base` whose bone both skeletons have.
template <class Visit>
void for_each_shared_bone(const Scene& base, const Scene& other, const Pairing& pairing,
                          const Visit& visit) {
  for (std::size_t joint = 0; joint < base.joints.size(); ++joint) {
    const int partner = pairing.source_of[joint];
    const int parent = base.joints[joint].parent;
    if (partner >= 0 && parent >= 0 && pairing.same(other.joints[partner].parent, parent)) {
      visit(joint, static_cast<std::size_t>(partner));
    }
  }
}

// The median, since a few bones stretch in any clip. One or two have no such majority, so of those
// it is the nearest to 1, and 1 if they disagree.
std::optional<double> median_ratio(std::vector<double> ratios) {
  constexpr std::size_t kFewestBones = 3;
  std::erase_if(ratios, [](double ratio) { return !std::isnormal(ratio); });
  if (ratios.empty()) return std::nullopt;
  std::ranges::sort(ratios);
  if (ratios.size() < kFewestBones) return std::clamp(1.0, ratios.front(), ratios.back());
  return ratios[ratios.size() / 2];
}

// Changes every root, at rest and in every clip, as a parent with this transform would.
void put_under(Scene& scene, const glm::dquat& rotation, double scale) {
  const auto change = [=](Trs& root, bool is_difference) {
    root.translation = rotation * root.translation * scale;
    if (!is_difference) root = {root.translation, rotation * root.rotation, root.scale * scale};
  };
  const auto old = std::make_shared<const std::vector<SceneJoint>>(scene.joints);
  for (SceneJoint& joint : scene.joints) {
    if (joint.parent < 0) change(joint.rest, false);
  }
  for (SceneClip& clip : scene.clips) {
    for (SceneRootKey& key : clip.root_motion) key.translation = rotation * key.translation * scale;
    const std::vector<KeyGap> gaps = key_gaps(clip.motion);
    SceneClip before{.motion = {.pose_at = std::move(clip.motion.pose_at)},
                     .additive = clip.additive};
    clip.motion.pose_at = [old, change, before = std::move(before)](double seconds,
                                                                    std::span<Trs> pose) {
      std::ranges::copy(local_pose(*old, before, seconds), pose.begin());
      for (std::size_t joint = 0; joint < pose.size(); ++joint) {
        if ((*old)[joint].parent < 0) change(pose[joint], before.additive);
      }
    };
    declare_key_gaps(clip.motion, gaps);
  }
}

// A skin needs each joint at the scale that it was bound at. That leaves the figure at the right
// size if the bones agree either in their own units or in model space.
void match_scale(const Scene& base, Scene& other, const Pairing& pairing) {
  constexpr double kSameScale = 1.1;
  constexpr double kSameFigure = 2;  // Two characters of one rig differ in size by less.
  const auto is_within = [](double ratio, double limit) {
    return ratio < limit && ratio > 1 / limit;
  };
  const Matrices there = model_pose(base.joints, rest_pose(base.joints));
  const Matrices here = model_pose(other.joints, rest_pose(other.joints));
  std::vector<double> scales;
  for_each_shared_bone(base, other, pairing, [&](std::size_t joint, std::size_t partner) {
    scales.push_back(
        std::cbrt(std::abs(glm::determinant(there[joint]) / glm::determinant(here[partner]))));
  });
  const double scale = median_ratio(scales).value_or(1);
  const std::optional<double> lengths = bone_length_ratio(base, other, pairing);
  if (!lengths || is_within(scale, kSameScale)) return;
  const double in_model = *lengths / scale;
  if (std::abs(std::log(in_model)) < std::abs(std::log(*lengths))) {
    if (!is_within(in_model, kSameFigure)) return;
    convert(other, other.up, 1 / scale);
  } else if (!is_within(*lengths, kSameFigure)) {
    return;
  }
  put_under(other, glm::dquat{1, 0, 0, 0}, scale);
}

// What the containers do to the first joint below them.
glm::dquat turn_of_containers(std::span<const SceneJoint> joints, std::span<const int> partners) {
  const std::vector<bool> is_container = find_containers(joints, partners);
  for (std::size_t joint = 0; joint < joints.size(); ++joint) {
    const int parent = joints[joint].parent;
    if (partners[joint] < 0 || parent < 0 || !is_container[parent]) continue;
    return to_trs(model_pose(joints, rest_pose(joints))[parent]).rotation;
  }
  return {1, 0, 0, 0};
}

// A clip without the container may be in its space, or may have had its turn applied. Whichever
// makes the bones point as those of `base` do is taken.
void match_turn(const Scene& base, Scene& other, const Pairing& pairing) {
  constexpr double kPlainlyBetter = 0.25;  // In the average cosine between two bones.
  const glm::dquat turn = turn_of_containers(base.joints, pairing.source_of) *
                          glm::conjugate(turn_of_containers(other.joints, pairing.target_of));
  const Matrices there = model_pose(base.joints, rest_pose(base.joints));
  const Matrices here = model_pose(other.joints, rest_pose(other.joints));
  double gain = 0;
  double lengths = 0;
  std::size_t bones = 0;
  for_each_shared_bone(base, other, pairing, [&](std::size_t joint, std::size_t partner) {
    const glm::dvec3 wanted{there[joint][3] - there[base.joints[joint].parent][3]};
    const glm::dvec3 bone = unit_or(here[partner][3] - here[other.joints[partner].parent][3], {});
    gain += glm::dot(wanted, turn * bone - bone);
    lengths += glm::length(wanted);
    ++bones;
  });
  if (bones > 1 && gain > kPlainlyBetter * lengths) put_under(other, turn, 1);
}

}  // namespace

std::vector<bool> find_containers(std::span<const SceneJoint> joints,
                                  std::span<const int> partners) {
  std::vector<bool> is_container(joints.size());
  for (std::size_t joint = joints.size(); joint-- > 0;) {
    const int parent = joints[joint].parent;
    if (parent >= 0 && (partners[joint] >= 0 || is_container[joint])) is_container[parent] = true;
  }
  for (std::size_t joint = 0; joint < joints.size(); ++joint) {
    const int parent = joints[joint].parent;
    if (partners[joint] >= 0 || (parent >= 0 && !is_container[parent])) is_container[joint] = false;
  }
  return is_container;
}

void match_containers(const Scene& base, Scene& other, const Pairing& pairing) {
  match_scale(base, other, pairing);
  match_turn(base, other, pairing);
}

std::optional<double> bone_length_ratio(const Scene& base, const Scene& other,
                                        const Pairing& pairing) {
  std::vector<double> ratios;
  for_each_shared_bone(base, other, pairing, [&](std::size_t joint, std::size_t partner) {
    ratios.push_back(glm::length(other.joints[partner].rest.translation) /
                     glm::length(base.joints[joint].rest.translation));
  });
  return median_ratio(std::move(ratios));
}

}  // namespace tendon::importers
