#include "body/figure.hpp"

#include <algorithm>

#include "base/axes.hpp"
#include "body/bind_pose.hpp"
#include "body/posing.hpp"
#include "body/questions.hpp"
#include "body/samples.hpp"
#include "body/skin.hpp"
#include "scene/transform.hpp"
#include "text/names.hpp"

namespace tendon::importers::retargeting {
namespace {

// The pose in which the parts are looked for: the best that can be had without knowing them.
std::pair<std::vector<Trs>, Evidence> first_pose(const Sources& sources) {
  const auto& [scene, stated, hints, samples, is_skinned] = sources;
  if (!hints.reference.empty())
    return {{hints.reference.begin(), hints.reference.end()}, Evidence::kDescription};
  if (stated.reference == ReferenceChoice::kRest)
    return {rest_pose(scene.joints), Evidence::kDescription};
  if (const auto clip = Names{"clip", scene.clips}.find(stated.reference_clip);
      clip && stated.reference == ReferenceChoice::kFrame) {
    const SceneClip& standing = scene.clips[*clip];
    const double seconds = std::min(stated.reference_seconds, standing.motion.frames.back());
    return {local_pose(scene.joints, standing, seconds), Evidence::kDescription};
  }
  if (std::optional<std::vector<Trs>> bind = bind_pose(scene)) {
    const bool is_stated = stated.reference == ReferenceChoice::kBind;
    return {*std::move(bind), is_stated ? Evidence::kDescription : Evidence::kSkin};
  }
  return {rest_pose(scene.joints), Evidence::kRestPose};
}

Figure analyse(const Scene& scene, UpAxis up, const SourceHints& hints) {
  const auto rig = std::make_shared<const Rig>(scene, up);
  const StatedFigure nothing_stated;
  const Sources sources{scene, scene.figure ? *scene.figure : nothing_stated, hints,
                        sample_clips(*rig, scene.clips), find_skinned_joints(scene, *rig)};
  const auto [pose, evidence] = first_pose(sources);
  Figure figure{rig, rig->pose_of(pose)};
  figure.basis.reference = {evidence};
  find_biped_parts(sources, figure);
  find_quadruped_parts(sources, figure);
  if (sources.stated.kind == figure.kind) figure.basis.kind = {Evidence::kDescription};
  find_reference_pose(sources, figure);
  if (sources.stated.reference == ReferenceChoice::kFrame && evidence != Evidence::kDescription) {
    figure.lost_reference_clip = sources.stated.reference_clip;
    figure.basis.reference.is_weak = true;
  }
  find_facing(sources, figure);
  find_soles(sources, figure);
  find_ground(sources, figure);
  return figure;
}

// BVH does not say which way is up. A figure that is along Z all through its motion may only be
// lying down, unless it is so at rest too, or its feet are where that makes the ground.
bool stands_along_z(const Figure& figure, const Scene& scene) {
  constexpr std::size_t kMoments = 9;   // Odd, so that a vote has a winner.
  constexpr double kAboutGround = 0.3;  // In legs: an ankle's height, and a step's on top of it.
  const Humanoid& roles = figure.roles;
  if (figure.kind != FigureKind::kBiped || scene.clips.empty()) return false;
  const auto is_along_z = [&](const ModelPose& pose) {
    const glm::dvec3 legs = middle_of(pose, roles, kThigh) - middle_of(pose, roles, kFoot);
    return legs.z > std::hypot(legs.x, legs.y);
  };
  std::vector<ModelPose> poses;
  for (const double seconds : spread_times(scene.clips[0], kMoments)) {
    poses.push_back(in_model_space(figure.rig->pose_of(scene.clips[0], seconds)));
  }
  const auto is_grounded = [&](const ModelPose& pose) {
    return std::abs(middle_of(pose, roles, kFoot).z) < kAboutGround * figure.leg_length();
  };
  const auto mostly = [&](const auto& holds) {
    return 2 * std::ranges::count_if(poses, holds) > std::ssize(poses);
  };
  return mostly(is_along_z) && (is_along_z(in_model_space(Pose{figure.rig->skeleton()})) ||
                                (scene.metres_per_unit == 0 && mostly(is_grounded)));
}

}  // namespace

Chain Sources::stated_chain(const Rig& rig, FigurePart part) const {
  Chain chain;
  for (const StatedFigure::Member& member : stated.members) {
    if (member.part != part) continue;
    const auto joint = std::ranges::find(rig.joints(), member.joint, &SceneJoint::name);
    if (joint != rig.joints().end()) chain.push_back(rig.id_of(joint - rig.joints().begin()));
  }
  return chain;
}

double Figure::leg_length() const {
  double sum = 0;
  for (const Leg& leg : legs) sum += leg.length;
  return legs.empty() ? 0 : sum / static_cast<double>(legs.size());
}

glm::dvec3 Figure::girdle(const ModelPose& pose, bool fore) const {
  const std::size_t first = fore ? 2 : 0;
  return (pose.at(legs[first].bones[0]) + pose.at(legs[first + 1].bones[0])) / 2.0;
}

// The line across the body stays level when a figure bows or rears, and its trunk does not.
glm::dvec3 Figure::facing_in(const ModelPose& pose) const {
  glm::dvec3 leftward{0};
  const auto add = [&](JointId left_joint, JointId right_joint) {
    leftward += unit_or(pose.at(left_joint) - pose.at(right_joint), {});
  };
  for (std::size_t leg = 0; leg < legs.size(); leg += 2)
    add(legs[leg].bones[0], legs[leg + 1].bones[0]);
  if (!arms.empty()) add(arms[kLeft][0], arms[kRight][0]);
  glm::dvec3 ahead = glm::cross(leftward, up());
  // An animal's hips are narrow, so its long trunk counts twice as much as both pairs of legs.
  constexpr double kTrunkWeight = 4;
  if (kind == FigureKind::kQuadruped)
    ahead += kTrunkWeight *
             perpendicular_part(unit_or(girdle(pose, true) - girdle(pose, false), {}), up());
  return unit_or(ahead, {});
}

Figure analyse_figure(const Scene& scene, const SourceHints& hints) {
  return analyse(scene, scene.up, hints);
}

Figure analyse_source(const Scene& scene, const SourceHints& hints) {
  Figure figure = analyse(scene, scene.up, hints);
  if (scene.up == UpAxis::kZ || figure.kind == FigureKind::kQuadruped) return figure;
  const SourceHints along_z{hints.reference, std::nullopt, hints.roles};
  if (figure.kind == FigureKind::kBiped)
    return stands_along_z(figure, scene) ? analyse(scene, UpAxis::kZ, along_z) : figure;
  // Its shape could not be recognised if it was looked at along the wrong axis.
  Figure turned = analyse(scene, UpAxis::kZ, along_z);
  return stands_along_z(turned, scene) ? turned : figure;
}

const Figure& FigureOnDemand::get() {
  if (!figure_ || figure_->rig->joints().size() != scene_.joints.size())
    return figure_.emplace(analyse_figure(scene_));
  return *figure_;
}

void shift_body(Pose& pose, const Figure& figure, const glm::dvec3& shift) {
  shift_joint(pose, figure.hips, shift);
  const auto bring_along = [&](JointId joint) {
    if (joint != kNoJoint && !is_at_or_below(pose.skeleton(), joint, figure.hips))
      shift_joint(pose, joint, shift);
  };
  for (const Leg& leg : figure.legs) bring_along(leg.foot);
  for (const Chain& arm : figure.arms) bring_along(arm.back());
}

void turn_body(Pose& pose, const Figure& figure, const glm::dquat& turn) {
  const Skeleton& skeleton = pose.skeleton();
  const ModelPose before = in_model_space(pose);
  const JointId above_hips = parent_of(skeleton, figure.hips);
  const auto stays = [&](JointId joint) {
    return above_hips != kNoJoint && is_at_or_below(skeleton, above_hips, joint);
  };
  for (JointId joint = 0; joint < skeleton.joint_count(); ++joint) {
    const JointId parent = parent_of(skeleton, joint);
    if (stays(joint) || (parent != kNoJoint && !stays(parent))) continue;
    turn_joint(pose, joint, turn);
    shift_joint(pose, joint, turn * before.at(joint) - before.at(joint));
  }
}

}  // namespace tendon::importers::retargeting
