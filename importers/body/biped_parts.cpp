// Which joints are a person's hips, limbs and head. The description counts first, then the format's
// own table, then the names, and last the shape.

#include <algorithm>
#include <array>

#include "base/axes.hpp"
#include "body/by_name.hpp"
#include "body/questions.hpp"
#include "body/samples.hpp"

namespace tendon::importers::retargeting {
namespace {

// In the order of `Bone`. Each follows "left" or "right".
constexpr std::array<std::string_view, kBones> kVrmBones{"UpperLeg",
                                                         "LowerLeg",
                                                         "Foot",
                                                         "Toes",
                                                         "Shoulder",
                                                         "UpperArm",
                                                         "LowerArm",
                                                         "Hand",
                                                         "ThumbMetacarpal",
                                                         "ThumbProximal",
                                                         "ThumbDistal",
                                                         "IndexProximal",
                                                         "IndexIntermediate",
                                                         "IndexDistal",
                                                         "MiddleProximal",
                                                         "MiddleIntermediate",
                                                         "MiddleDistal",
                                                         "RingProximal",
                                                         "RingIntermediate",
                                                         "RingDistal",
                                                         "LittleProximal",
                                                         "LittleIntermediate",
                                                         "LittleDistal"};

std::optional<std::size_t> role_named(std::string_view name) {
  if (name == "hips") return kHips;
  if (name == "head") return kHead;
  for (const Side side : {kLeft, kRight}) {
    const std::string_view prefix = side == kLeft ? "left" : "right";
    if (!name.starts_with(prefix)) continue;
    const std::size_t bone =
        std::ranges::find(kVrmBones, name.substr(prefix.size())) - kVrmBones.begin();
    if (bone < kBones) return role_of(side, bone);
  }
  return std::nullopt;
}

Humanoid stated_roles(const Rig& rig) {
  Humanoid humanoid;
  for (std::size_t joint = 0; joint < rig.joints().size(); ++joint) {
    if (const auto role = role_named(rig.joints()[joint].role))
      humanoid.joints[*role] = rig.id_of(joint);
  }
  find_trunk(rig.skeleton(), humanoid);
  return humanoid;
}

bool is_whole(const Humanoid& humanoid) {
  return is_biped(humanoid) && humanoid.has_limbs(kUpperArm);
}

// By its name or its place, a socket could pass for a toe, a finger or the head.
Humanoid find_humanoid_without_sockets(const Rig& rig, const Pose& pose) {
  const std::span<const SceneJoint> joints = rig.joints();
  if (std::ranges::none_of(joints, &SceneJoint::is_socket))
    return find_humanoid(in_model_space(pose));
  Scene body;
  std::vector<JointId> ids;  // In `rig`, of the body's joints.
  std::vector<int> index_in_body(joints.size(), -1);
  for (std::size_t joint = 0; joint < joints.size(); ++joint) {
    if (joints[joint].is_socket) continue;
    const int parent = joints[joint].parent;
    const auto [translation, rotation, scale] = pose.local(rig.id_of(joint));
    index_in_body[joint] = static_cast<int>(ids.size());
    ids.push_back(rig.id_of(joint));
    body.joints.push_back({joints[joint].name,
                           parent < 0 ? -1 : index_in_body[parent],
                           {translation, glm::dquat{rotation}, scale}});
  }
  const Rig bare{body, rig.skeleton().up()};
  Humanoid humanoid = find_humanoid(in_model_space(Pose{bare.skeleton()}));
  for (JointId& joint : humanoid.joints) {
    if (joint != kNoJoint) joint = ids[bare.skeleton().source_index(joint)];
  }
  return humanoid;
}

// The shape of a figure shows only while it stands, which a capture may do only in its motion.
Humanoid recognise(const Sources& sources, const Figure& figure) {
  constexpr std::size_t kTries = 5;  // Each searches all pairs of limbs, so they are few.
  const Rig& rig = *figure.rig;
  const Scene& scene = sources.scene;
  const Humanoid humanoid = find_humanoid_without_sockets(rig, figure.reference);
  if (is_whole(humanoid) || scene.clips.empty() || !scene.meshes.empty()) return humanoid;
  for (const double seconds : spread_times(scene.clips[0], kTries)) {
    const Humanoid moving =
        find_humanoid_without_sockets(rig, rig.pose_of(scene.clips[0], seconds));
    if (is_whole(moving)) return moving;
  }
  return humanoid;
}

// Returns whether the description gives any limb.
bool take_stated_roles(const Sources& sources, const Rig& rig, Humanoid& roles) {
  bool has_limb = false;
  for (const auto& [part, first] : {std::pair{FigurePart::kLeftLeg, role_of(kLeft, kThigh)},
                                    {FigurePart::kRightLeg, role_of(kRight, kThigh)},
                                    {FigurePart::kLeftArm, role_of(kLeft, kUpperArm)},
                                    {FigurePart::kRightArm, role_of(kRight, kUpperArm)}}) {
    const Chain limb = sources.stated_chain(rig, part);
    if (limb.size() < 3) continue;
    // Of a longer limb, the second joint is the knee or the elbow.
    std::ranges::copy(std::array{limb[0], limb[1], limb.back()}, &roles.joints[first]);
    has_limb = true;
  }
  if (has_limb) {
    roles.joints[kHips] = roles.joints[kChest] = kNoJoint;
    roles.is_by_shape = false;
  }
  if (const Chain spine = sources.stated_chain(rig, FigurePart::kSpine); !spine.empty()) {
    roles.joints[kHips] = spine.front();
    roles.joints[kChest] = spine.back();
  }
  for (const JointId head : sources.stated_chain(rig, FigurePart::kHead))
    roles.joints[kHead] = head;
  find_trunk(rig.skeleton(), roles);
  return has_limb;
}

// Whatever it is called, a toe is a child of the foot that is far from the ankle and does not lie
// back along the shin. That holds in any pose.
JointId toe_by_shape(const Rig& rig, const ModelPose& pose, const Leg& leg) {
  // In shins. An adult's ball is a third of one from the ankle, and the tip of the toes a half.
  constexpr double kNearest = 0.15;
  constexpr double kFurthest = 0.7;
  constexpr double kLeastDegrees = 60;  // From the shin. An ankle flexes no further than this.
  const glm::dvec3 shin = pose.at(leg.bones.back()) - pose.at(leg.foot);
  JointId toe = kNoJoint;
  double reach = kNearest * glm::length(shin);
  for (const JointId child : children_of(rig.skeleton(), leg.foot)) {
    const glm::dvec3 bone = pose.at(child) - pose.at(leg.foot);
    const double length = glm::length(bone);
    if (length <= reach || length > kFurthest * glm::length(shin) ||
        degrees_between(bone, shin) < kLeastDegrees || !may_be_bone(rig, child) ||
        is_named(rig.skeleton(), child, "heel") || is_named(rig.skeleton(), child, "end")) {
      continue;
    }
    toe = child;
    reach = length;
  }
  return toe;
}

void add_legs(const Sources& sources, Figure& figure) {
  const Rig& rig = *figure.rig;
  Humanoid& roles = figure.roles;
  const ModelPose pose = in_model_space(figure.reference);
  const Chain stated = sources.stated_chain(rig, FigurePart::kSoles);
  for (const Side side : {kLeft, kRight}) {
    Leg leg{side, false, {roles.at(side, kThigh), roles.at(side, kShin)}, roles.at(side, kFoot)};
    JointId& toe = roles.joints[role_of(side, kToe)];
    if (!is_at_or_below(rig.skeleton(), toe, leg.foot)) toe = toe_by_shape(rig, pose, leg);
    for (const JointId sole : stated) {
      if (is_at_or_below(rig.skeleton(), sole, leg.foot)) toe = sole == leg.foot ? kNoJoint : sole;
    }
    figure.legs.push_back(leg);
  }
  for (Leg& leg : figure.legs) leg.sole = roles.at(leg.side, roles.has_both(kToe) ? kToe : kFoot);
}

// Rigify's deform bones number the neck and the head as more of the spine, and the limbs hang from
// other bones that carry no skin.
Chain find_skin_spine(const Sources& sources, const Figure& figure) {
  const Skeleton& skeleton = figure.rig->skeleton();
  const auto is_link = [&](JointId joint) {
    return joint != kNoJoint && is_named(skeleton, joint, "def") &&
           is_named(skeleton, joint, "spine") &&
           (sources.is_skinned.empty() || sources.is_skinned[joint]);
  };
  Chain longest;
  for (JointId end = 0; end < skeleton.joint_count(); ++end) {
    Chain chain;
    for (JointId joint = end; is_link(joint); joint = parent_of(skeleton, joint))
      chain.insert(chain.begin(), joint);
    if (chain.size() > longest.size()) longest = chain;
  }
  const bool carries_arms =
      !longest.empty() && is_at_or_below(skeleton, figure.roles.joints[kChest], longest[0]);
  return longest.size() < 3 || carries_arms ? Chain{} : longest;
}

void add_trunk(const Sources& sources, Figure& figure) {
  const Skeleton& skeleton = figure.rig->skeleton();
  auto& joints = figure.roles.joints;
  figure.skin_spine = find_skin_spine(sources, figure);
  const bool is_head_stated = !sources.stated_chain(*figure.rig, FigurePart::kHead).empty();
  if (!figure.skin_spine.empty() && !is_head_stated) joints[kHead] = figure.skin_spine.back();
  figure.hips = joints[kHips];
  figure.head = joints[kHead];
  if (figure.hips == kNoJoint) return;
  figure.spine = chain_below(skeleton, figure.hips, joints[kChest]);
  figure.spine.insert(figure.spine.begin(), figure.hips);
  figure.neck = chain_below(skeleton, figure.spine.back(), figure.head);
  if (!figure.neck.empty()) figure.neck.pop_back();
  figure.tail = sources.stated_chain(*figure.rig, FigurePart::kTail);
}

}  // namespace

void find_biped_parts(const Sources& sources, Figure& figure) {
  Humanoid& roles = figure.roles;
  roles = sources.hints.roles.value_or(stated_roles(*figure.rig));
  Basis basis{sources.hints.roles ? Evidence::kDescription : Evidence::kFormat};
  if (!is_biped(roles)) {
    roles = recognise(sources, figure);
    basis = {roles.is_by_shape ? Evidence::kShape : Evidence::kNames, roles.is_by_shape};
  }
  if (take_stated_roles(sources, *figure.rig, roles)) basis = {Evidence::kDescription};
  if (sources.stated.kind == FigureKind::kOther) roles = {};
  add_trunk(sources, figure);
  if (roles.has_limbs(kThigh)) add_legs(sources, figure);
  for (const Side side : {kLeft, kRight}) {
    if (!roles.has_limbs(kUpperArm)) break;
    figure.arms.push_back(
        {roles.at(side, kUpperArm), roles.at(side, kForearm), roles.at(side, kHand)});
  }
  figure.kind = is_biped(roles) ? FigureKind::kBiped : FigureKind::kOther;
  figure.basis.parts = basis;
  figure.basis.kind = {basis.evidence};
}

}  // namespace tendon::importers::retargeting
