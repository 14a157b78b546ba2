#include "body/performer.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/axes.hpp"
#include "body/bind_pose.hpp"
#include "body/standing_pose.hpp"
#include "scene/transform.hpp"

namespace tendon::importers::retargeting {
namespace {

// --- Roles ---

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
  if (std::ranges::none_of(joints, &SceneJoint::is_socket)) return find_humanoid(stance_of(pose));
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
  Humanoid humanoid = find_humanoid(stance_of(Pose{bare.skeleton()}));
  for (JointId& joint : humanoid.joints) {
    if (joint != kNoJoint) joint = ids[bare.skeleton().source_index(joint)];
  }
  return humanoid;
}

// The shape of a figure shows only while it stands, which a capture may do only in its motion.
Humanoid recognise(const Rig& rig, const Pose& pose, const Scene& scene) {
  constexpr std::size_t kTries = 5;
  if (const Humanoid stated = stated_roles(rig); is_biped(stated)) return stated;
  const Humanoid humanoid = find_humanoid_without_sockets(rig, pose);
  if (is_whole(humanoid) || scene.clips.empty() || !scene.meshes.empty()) return humanoid;
  for (const double seconds : spread_times(scene.clips[0], kTries)) {
    const Humanoid moving =
        find_humanoid_without_sockets(rig, rig.pose_of(scene.clips[0], seconds));
    if (is_whole(moving)) return moving;
  }
  return humanoid;
}

// --- Reference poses ---

bool is_within(double degrees, const glm::dvec3& a, const glm::dvec3& b) {
  return glm::dot(a, b) >= std::cos(glm::radians(degrees)) * glm::length(a) * glm::length(b);
}

/// A biped's own axes in one pose, whichever way it lies.
struct Posture {
  const Stance& stance;
  const Humanoid& humanoid;
  glm::dvec3 up = stance.at(top_of_trunk(humanoid)) - middle_of(stance, humanoid, kThigh);
  glm::dvec3 left = unit_or(across(kThigh), kLeftward);

  [[nodiscard]] glm::dvec3 across(Bone bone) const {
    return stance.at(humanoid.at(kLeft, bone)) - stance.at(humanoid.at(kRight, bone));
  }
  [[nodiscard]] glm::dvec3 bone(Side side, std::size_t from) const {
    return stance.at(humanoid.at(side, from + 1)) - stance.at(humanoid.at(side, from));
  }

  /// The limits let in legs that are spread and feet on high heels.
  [[nodiscard]] bool stands() const {
    constexpr double kLegDegrees = 35;
    constexpr double kToeDegrees = 70;
    constexpr double kShoulderDegrees = 20;
    for (const Side side : {kLeft, kRight}) {
      if (!is_within(kLegDegrees, bone(side, kThigh), -up) ||
          !is_within(kLegDegrees, bone(side, kShin), -up) ||
          (humanoid.has_both(kToe) &&
           !is_within(kToeDegrees, bone(side, kFoot), glm::cross(left, up)))) {
        return false;
      }
    }
    return !humanoid.has_both(kUpperArm) || is_within(kShoulderDegrees, across(kUpperArm), left);
  }

  /// A pose that was made to be a reference is; one that is a frame of some motion hardly ever.
  [[nodiscard]] bool is_symmetrical() const {
    constexpr double kDegrees = 8;
    return std::ranges::all_of(std::array{kThigh, kShin, kUpperArm, kForearm}, [&](Bone from) {
      return !humanoid.has_both(from) || !humanoid.has_both(from + 1) ||
             is_within(kDegrees, glm::reflect(bone(kLeft, from), left), bone(kRight, from));
    });
  }
};

bool is_reference(const Pose& pose, const Humanoid& humanoid) {
  const Stance stance = stance_of(pose);
  const Posture posture{stance, humanoid};
  return posture.stands() && posture.is_symmetrical();
}

// Maya and MotionBuilder build a rig so that its angles are 0 in the bind pose.
Pose with_zero_angles(const Rig& rig) {
  std::vector<Trs> pose = rest_pose(rig.joints());
  for (std::size_t joint = 0; joint < pose.size(); ++joint) {
    if (const auto& euler = rig.joints()[joint].euler)
      pose[joint].rotation = euler->orient * euler->axis;
  }
  return rig.pose_of(pose);
}

// A four-legged animal can have a biped's names. It never stands, and it moves about its rest pose.
bool is_meant_to_stand(const Humanoid& humanoid, std::span<const Glimpse> glimpses) {
  constexpr float kFarFromRest = 0.866F;  // The cosine of half of 60 degrees.
  const auto stands = [&](const Glimpse& glimpse) {
    return Posture{glimpse.stance, humanoid}.stands();
  };
  if (std::ranges::any_of(glimpses, stands)) return true;
  const Pose average = average_pose(glimpses);
  const Pose rest{average.skeleton()};
  const auto from_hips = [&](const Pose& pose, JointId joint) {
    return glm::conjugate(model_rotation(pose, humanoid.joints[kHips])) *
           model_rotation(pose, joint);
  };
  return std::ranges::any_of(
      std::array{top_of_trunk(humanoid), humanoid.at(kLeft, kThigh)}, [&](JointId joint) {
        return std::abs(glm::dot(from_hips(average, joint), from_hips(rest, joint))) < kFarFromRest;
      });
}

void replace_rest_pose(Performer& performer, std::span<const SceneClip> clips) {
  const auto& [rig, reference, humanoid, origin] = performer;
  if (is_reference(reference, humanoid)) return;
  if (const Pose zero = with_zero_angles(*rig); is_reference(zero, humanoid)) {
    performer = {rig, zero, humanoid, Origin::kZeroAngles};
    return;
  }
  const std::vector<Glimpse> glimpses = glimpse_clips(*rig, humanoid, clips);
  if (glimpses.empty() || !is_meant_to_stand(humanoid, glimpses)) return;
  performer = {rig, standing_pose(humanoid, glimpses), humanoid, Origin::kMotion};
}

template <class Change>
void for_each_root(Pose& pose, const Change& change) {
  for (JointId joint = 0; joint < pose.skeleton().joint_count(); ++joint) {
    if (!pose.skeleton().parent(joint)) change(joint);
  }
}

// Where the performer happened to face in one frame must not turn the whole clip.
void face_forward(Performer& performer) {
  Pose& pose = performer.reference;
  const Stance stance = stance_of(pose);
  const glm::quat turn{
      twist_between(Posture{stance, performer.humanoid}.left, kLeftward, performer.rig->up())};
  for_each_root(pose, [&](JointId root) {
    const auto [translation, rotation, scale] = pose.local(root);
    pose.set_local(root, {turn * translation, turn * rotation, scale});
  });
}

// The lowest vertex of the feet, in the reference pose.
std::optional<double> height_of_soles(const Performer& performer, const Scene& scene) {
  constexpr float kMostly = 0.5F;
  const Rig& rig = *performer.rig;
  const Stance stance = stance_of(performer.reference);
  std::optional<double> lowest;
  for (const SceneMesh& mesh : scene.meshes) {
    for (const auto& [vertex, binding, weight] : mesh.influences) {
      const JointId joint = rig.id_of(mesh.bindings[binding].joint);
      const std::size_t role = performer.humanoid.role_played_by(joint);
      if (weight < kMostly || role >= kHips || (role % kBones != kFoot && role % kBones != kToe))
        continue;
      const glm::vec3 point{mesh.bindings[binding].joint_from_mesh *
                            glm::dvec4{mesh.positions[vertex], 1}};
      const double height =
          glm::dot(glm::dvec3{transform_point(stance.matrix(joint), point)}, rig.up());
      lowest = std::min(lowest.value_or(height), height);
    }
  }
  return lowest;
}

// Many characters are modelled with the origin at their hips.
void put_soles_on_ground(Performer& performer, const Scene& scene) {
  constexpr double kDeliberate = 0.03;  // In legs. An artist may sink the soles in a little.
  const std::optional<double> height = height_of_soles(performer, scene);
  const double leg = leg_length(stance_of(performer.reference), performer.humanoid);
  if (!height || std::abs(*height) < kDeliberate * leg) return;
  for_each_root(performer.reference, [&](JointId root) {
    shift_joint(performer.reference, root, performer.rig->up() * -*height);
  });
}

Performer cast(const Scene& scene, UpAxis up, std::span<const Trs> named) {
  const auto rig = std::make_shared<const Rig>(scene, up);
  Performer performer{rig, Pose{rig->skeleton()}};
  if (!named.empty()) {
    performer = {rig, rig->pose_of(named), {}, Origin::kNamed};
  } else if (const std::optional<std::vector<Trs>> bind = bind_pose(scene)) {
    performer = {rig, rig->pose_of(*bind), {}, Origin::kBind};
  }
  performer.humanoid = recognise(*rig, performer.reference, scene);
  if (!is_biped(performer.humanoid)) return performer;
  if (performer.origin == Origin::kNamed) face_forward(performer);
  if (performer.origin == Origin::kBind) put_soles_on_ground(performer, scene);
  if (performer.origin == Origin::kRest) replace_rest_pose(performer, scene.clips);
  return performer;
}

// BVH does not say which way is up. A figure that is along Z all through its motion may only be
// lying down, unless it is so at rest too, or its feet are where that makes the ground.
bool stands_along_z(const Performer& performer, const Scene& scene) {
  constexpr std::size_t kMoments = 9;
  constexpr double kAboutGround = 0.3;  // In legs.
  const Humanoid& humanoid = performer.humanoid;
  if (!is_biped(humanoid) || scene.clips.empty()) return false;
  const auto is_along_z = [&](const Stance& stance) {
    const glm::dvec3 legs =
        middle_of(stance, humanoid, kThigh) - middle_of(stance, humanoid, kFoot);
    return legs.z > std::hypot(legs.x, legs.y);
  };
  std::vector<Stance> stances;
  for (const double seconds : spread_times(scene.clips[0], kMoments)) {
    stances.push_back(stance_of(performer.rig->pose_of(scene.clips[0], seconds)));
  }
  const auto is_grounded = [&](const Stance& stance) {
    return std::abs(middle_of(stance, humanoid, kFoot).z) <
           kAboutGround * leg_length(stance, humanoid);
  };
  const auto mostly = [&](const auto& holds) {
    return 2 * std::ranges::count_if(stances, holds) > std::ssize(stances);
  };
  return mostly(is_along_z) && (is_along_z(stance_of(Pose{performer.rig->skeleton()})) ||
                                (scene.metres_per_unit == 0 && mostly(is_grounded)));
}

}  // namespace

Performer cast_target(const Scene& scene) { return cast(scene, scene.up, {}); }

Performer cast_source(const Scene& scene, std::span<const Trs> named) {
  Performer performer = cast(scene, scene.up, named);
  if (scene.up == UpAxis::kZ) return performer;
  if (is_biped(performer.humanoid)) {
    return stands_along_z(performer, scene) ? cast(scene, UpAxis::kZ, named) : performer;
  }
  // Its shape could not be recognised if it was looked at along the wrong axis.
  Performer turned = cast(scene, UpAxis::kZ, named);
  return stands_along_z(turned, scene) ? turned : performer;
}

}  // namespace tendon::importers::retargeting
