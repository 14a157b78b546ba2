// Two of the three inherit types keep a parent's scale away from its child's rotation. An even
// scale does not care for rotations, so it is folded into the child's own. An uneven one goes to a
// helper joint, and those children hang from the parent without it.

#include "fbx/skeleton.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "fbx/animation/node_motion.hpp"
#include "scene/scale_helper.hpp"
#include "scene/timeline.hpp"
#include "scene/transform.hpp"
#include "tendon/limits.hpp"

namespace tendon::importers::fbx {
namespace {

// Baked scales are uneven by their rounding, which adds up along a chain. Folding a scale that is
// this uneven moves a joint by at most this share of its distance from the scaled one.
constexpr double kEvenEnough = 1e-4;
// A child cannot undo a scale that is smaller than this, or that passes through zero.
constexpr double kSmallestUndone = 1e-3;

/// All the values that a node's scale takes.
class ScaleSurvey {
 public:
  void see(const glm::dvec3& scale) {
    const double low = std::min({scale.x, scale.y, scale.z});
    const double high = std::max({scale.x, scale.y, scale.z});
    if (high > low) unevenness_ = std::max(unevenness_, (high - low) / std::max(high, -low));
    always_positive_ = always_positive_ && low > kSmallestUndone;
    always_negative_ = always_negative_ && high < -kSmallestUndone;
  }

  [[nodiscard]] double unevenness() const { return unevenness_; }
  [[nodiscard]] bool can_be_undone() const { return always_positive_ || always_negative_; }

 private:
  double unevenness_ = 0;
  bool always_positive_ = true;
  bool always_negative_ = true;
};

// At every key, and twice between each two, which shows any cubic that differs from another.
ScaleSurvey survey_scale(const Source& source, const Node& node) {
  const glm::dvec3& still = node.stack.parts[TransformStack::kScaling];
  ScaleSurvey survey;
  survey.see(still);
  for (const Take& take : source.takes) {
    const Drive* drive = take.find(node.object, "Lcl Scaling");
    if (drive == nullptr) continue;
    std::vector<const SceneCurve*> curves;
    drive->list_curves(curves);
    const auto see = [&](double frame) { survey.see(drive->at(frame, still, {.is_scale = true})); };
    double previous = take.frames.first;
    for (const Knot& knot : timeline(curves, take.frames, false, source.tree().place(take.where))) {
      for (const double share : {1.0 / 3, 2.0 / 3, 1.0})
        see(std::lerp(previous, knot.input, share));
      previous = knot.input;
    }
  }
  return survey;
}

// MotionBuilder saves its own cameras and the handles of its control rig with every scene.
bool is_tool(const Object& model) {
  constexpr std::array<std::string_view, 3> kSubtypes{"CameraSwitcher", "IKEffector", "FKEffector"};
  return std::ranges::count(kSubtypes, model.subtype) > 0 ||
         (model.subtype == "Camera" && model.raw_name.starts_with("Producer "));
}

bool moves(const Source& source, const Node& node) {
  return std::ranges::any_of(source.takes, [&](const Take& take) {
    return NodeMotion{node, take}.varies();
  });
}

// What a mesh follows or, in a file of clips, what may be bound to: its bones, or failing those
// every joint. Each counts with its ancestors.
std::vector<bool> find_used(std::span<const Node> nodes, const std::vector<bool>& chosen,
                            const Scene& scene) {
  std::vector<bool> used(nodes.size());
  for (const SceneMesh& mesh : scene.meshes) {
    for (const Binding& binding : mesh.bindings) used[binding.joint] = true;
  }
  const bool has_bones = std::ranges::any_of(nodes, &Node::is_bone);
  for (std::size_t i = nodes.size(); i-- > 0;) {
    if (scene.meshes.empty() && (has_bones ? nodes[i].is_bone : chosen[i])) used[i] = true;
    if (used[i] && nodes[i].parent >= 0) used[nodes[i].parent] = true;
  }
  return used;
}

// A node with a number that no asset can hold is left out with all below it, unless it is used.
void drop_unsound(const Source& source, const Scene& scene, std::vector<bool>& chosen) {
  const std::vector<Node>& nodes = source.nodes.all;
  const std::vector<bool> used = find_used(nodes, chosen, scene);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const Node& node = nodes[i];
    if (node.parent >= 0 && !chosen[node.parent]) chosen[i] = false;
    if (!chosen[i] || !node.fault) continue;
    if (used[i]) throw UnsoundNumber{*node.fault};
    chosen[i] = false;
    source.tree().warn(source.document[node.object].where(),
                       fmt::format("\"{}\", which moves no mesh, is left out: {}", node.name,
                                   node.fault->cause()));
  }
}

// Bones, whatever a mesh follows, whatever moves, empty nodes that mark a place, and all their
// ancestors. The node of a skinned mesh is none of these: its vertices follow the bones.
std::vector<bool> choose_nodes(const Source& source, std::span<const int> posed,
                               const Scene& scene) {
  const std::vector<Node>& nodes = source.nodes.all;
  std::vector<bool> chosen(nodes.size());
  std::vector<bool> has_children(nodes.size());
  for (const int node : posed) chosen[node] = true;
  for (const SceneMesh& mesh : scene.meshes) {
    for (const Binding& binding : mesh.bindings) chosen[binding.joint] = true;
  }
  for (std::size_t i = nodes.size(); i-- > 0;) {
    const Node& node = nodes[i];
    const Object& model = source.document[node.object];
    const bool is_marker = model.subtype == "Null" && !has_children[i];
    chosen[i] = chosen[i] || node.is_bone || is_marker || (!is_tool(model) && moves(source, node));
    if (node.parent < 0) continue;
    has_children[node.parent] = true;
    if (chosen[i]) chosen[node.parent] = true;
  }
  // A file of cameras or curves alone still places them.
  if (std::find(chosen.begin(), chosen.end(), true) == chosen.end()) chosen.flip();
  drop_unsound(source, scene, chosen);
  return chosen;
}

// A bind matrix is rounded, and the node's own values are not.
void take_what_differs(Trs& rest, const Trs& bound) {
  constexpr double kRounding = 1e-5;
  const auto differ = [](const auto& a, const auto& b) {
    return glm::length(a - b) > kRounding * glm::length(a);
  };
  if (differ(rest.translation, bound.translation)) rest.translation = bound.translation;
  if (differ(rest.scale, bound.scale)) rest.scale = bound.scale;
  if (differ(rest.rotation, bound.rotation) && differ(rest.rotation, -bound.rotation)) {
    rest.rotation = bound.rotation;
  }
}

}  // namespace

Skeleton::Skeleton(const Source& source, std::span<const int> posed, Scene& scene)
    : member_of_(source.nodes.all.size(), -1) {
  const std::vector<bool> chosen = choose_nodes(source, posed, scene);
  for (int index = 0; index < std::ssize(chosen); ++index) {
    if (!chosen[index]) continue;
    const Node& node = source.nodes.all[index];
    member_of_[index] = static_cast<int>(members_.size());
    members_.push_back(node.parent < 0 ? Member{index}
                                       : Member{index, member_of_[node.parent], node.inherit});
  }
  if (members_.empty()) {
    source.tree().fail({}, "the file has no models, so there is nothing to import");
  }
  choose_helpers(source);
  add_joints(source, scene);
  for (SceneMesh& mesh : scene.meshes) {
    for (Binding& binding : mesh.bindings) {
      binding.joint = members_[member_of_[binding.joint]].scaled_joint();
    }
  }
}

void Skeleton::choose_helpers(const Source& source) {
  std::vector<std::optional<ScaleSurvey>> surveys(members_.size());
  std::vector<double> handed(members_.size());  // How uneven the scale is that each is handed.
  for (std::size_t i = 0; i < members_.size(); ++i) {
    const Member& member = members_[i];
    if (member.inherit == Inherit::kPlain) continue;
    Member& parent = members_[member.parent];
    std::optional<ScaleSurvey>& survey = surveys[member.parent];
    if (!survey) survey = survey_scale(source, source.nodes.all[parent.node]);
    const double whole = handed[member.parent] + survey->unevenness();
    const bool compensates = member.inherit == Inherit::kCompensated;
    handed[i] = compensates ? handed[member.parent] : whole;
    if (whole > kEvenEnough || (compensates && !survey->can_be_undone())) parent.has_helper = true;
  }
}

void Skeleton::add_joints(const Source& source, Scene& scene) {
  std::vector<Trs> locals;
  for (Member& member : members_) {
    const Node& node = source.nodes.all[member.node];
    SceneJoint joint{.name = node.name, .euler = node.stack.rig()};
    joint.euler->has_offset = member.has_helper;
    joint.euler->compensates_scale = member.inherit == Inherit::kCompensated;
    if (member.parent >= 0) {
      const Member& parent = members_[member.parent];
      joint.parent = member.inherit == Inherit::kPlain ? parent.scaled_joint() : parent.joint;
      if (joint.parent != parent.scaled_joint()) joint.euler->has_offset = true;
    }
    member.joint = static_cast<int>(scene.joints.size());
    scene.joints.push_back(std::move(joint));
    if (member.has_helper) scene.joints.push_back(scale_helper_for(scene.joints, member.joint));
    locals.push_back(node.stack.local());
  }
  if (scene.joints.size() > kMaxJoints) {
    source.tree().fail({}, fmt::format("the nodes make {} joints; the limit is {}",
                                       scene.joints.size(), kMaxJoints));
  }
  std::vector<Trs> rest(scene.joints.size());
  write_pose(locals, rest);
  for (std::size_t i = 0; i < rest.size(); ++i) scene.joints[i].rest = rest[i];
}

void Skeleton::write_pose(std::span<const Trs> locals, std::span<Trs> pose) const {
  // What each member still has to take of the scale that it is handed, since its joint's parent
  // has applied any even part of it.
  std::vector<glm::dvec3> handed(members_.size(), glm::dvec3{1});
  for (std::size_t i = 0; i < members_.size(); ++i) {
    const Member& member = members_[i];
    Trs local = locals[i];
    const bool compensates = member.inherit == Inherit::kCompensated;
    if (member.inherit != Inherit::kPlain && members_[member.parent].has_helper) {
      const glm::dvec3& withheld = pose[members_[member.parent].scaled_joint()].scale;
      local.translation *= withheld;
      handed[i] = compensates ? handed[member.parent] : withheld;
    } else if (compensates) {
      handed[i] = 1.0 / locals[member.parent].scale;
    }
    local.scale *= handed[i];
    if (member.has_helper) {
      pose[member.scaled_joint()] = {.scale = std::exchange(local.scale, glm::dvec3{1})};
    }
    pose[member.joint] = local;
  }
}

void Skeleton::rest_in(const BindPose& bind_pose, Scene& scene) const {
  std::vector<glm::dmat4> world(scene.joints.size());
  for (const Member& member : members_) {
    SceneJoint& joint = scene.joints[member.joint];
    Trs& scaled = scene.joints[member.scaled_joint()].rest;
    const glm::dmat4 above = joint.parent < 0 ? glm::dmat4{1} : world[joint.parent];
    const auto bound = bind_pose.find(member.node);
    const std::optional<Trs> fitted =
        bound == bind_pose.end()
            ? std::nullopt
            : fit_trs(inverse_or_identity(above) * bound->second, scaled.scale);
    Trs rest{joint.rest.translation, joint.rest.rotation, scaled.scale};
    if (fitted) take_what_differs(rest, *fitted);
    joint.rest = {rest.translation, rest.rotation};
    scaled.scale = rest.scale;
    world[member.joint] = above * to_matrix(joint.rest);
    world[member.scaled_joint()] = above * to_matrix(rest);

    EulerRig& rig = *joint.euler;
    rig.rest_angles =
        to_euler(glm::conjugate(rig.orient) * rest.rotation * glm::conjugate(rig.axis), rig.order,
                 rig.rest_angles);
  }
}

}  // namespace tendon::importers::fbx
