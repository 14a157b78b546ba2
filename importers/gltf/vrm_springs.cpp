#include "gltf/vrm_springs.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "base/axes.hpp"
#include "gltf/from_json.hpp"
#include "scene/transform.hpp"

namespace tendon::importers::gltf {
namespace {

// --- Parsing ---

// VRM 0 writes these as objects, and in Unity's axes, whose z is reversed.
glm::dvec3 parse_direction(const Property& vector, const glm::dvec3& fallback = glm::dvec3{0}) {
  if (!vector) return fallback;
  if (vector.json()->is(Json::Kind::kObject))
    return {vector["x"].number(), vector["y"].number(), -vector["z"].number()};
  const std::vector<double> xyz = vector.numbers(3);
  return {xyz[0], xyz[1], xyz[2]};
}

// Groups need not have names, nor different ones.
std::string group_name(std::size_t index) { return fmt::format("group{}", index); }

VrmSpring parse_spring(const Property& settings, const Property& chain, const char* stiffness) {
  VrmSpring spring{.stiffness = std::max(settings[stiffness].number(1), 0.0),
                   .drag = std::clamp(settings["dragForce"].number(0.5), 0.0, 1.0),
                   .gravity = parse_direction(settings["gravityDir"], {0, -1, 0}) *
                              settings["gravityPower"].number(),
                   .radius = std::abs(settings["hitRadius"].number()),
                   .centre = chain["center"].optional_index_in("nodes")};
  for (const Property& group : chain["colliderGroups"].items()) {
    if (group.number(-1) >= 0) spring.collider_groups.push_back(group_name(group.size()));
  }
  return spring;
}

VrmSprings parse_springs_0(const Property& animation) {
  VrmSprings parsed;
  const std::vector<Property> groups = animation["colliderGroups"].items();
  for (std::size_t group = 0; group < groups.size(); ++group) {
    const int node = groups[group]["node"].optional_index_in("nodes");
    for (const Property& sphere : groups[group]["colliders"].items()) {
      const glm::dvec3 centre = parse_direction(sphere["offset"]);
      parsed.colliders.push_back(
          {node, {group_name(group), centre, centre, std::abs(sphere["radius"].number())}});
    }
  }
  for (const Property& chain : animation["boneGroups"].items()) {
    VrmSpring spring = parse_spring(chain, chain, "stiffiness");  // So it is spelt.
    for (const Property& top : chain["bones"].items()) {
      spring.node = top.optional_index_in("nodes");
      if (spring.node >= 0) parsed.springs.push_back(spring);
    }
  }
  return parsed;
}

VrmSprings parse_springs_1(const Property& extension) {
  VrmSprings parsed;
  const std::vector<Property> colliders = extension["colliders"].items();
  const std::vector<Property> groups = extension["colliderGroups"].items();
  for (std::size_t group = 0; group < groups.size(); ++group) {
    for (const Property& index : groups[group]["colliders"].items()) {
      if (index.size() >= colliders.size()) index.fail("there is no such collider");
      const Property& collider = colliders[index.size()];
      const Property shape = collider["shape"][collider["shape"]["capsule"] ? "capsule" : "sphere"];
      const glm::dvec3 from = parse_direction(shape["offset"]);
      const glm::dvec3 to = collider["shape"]["capsule"] ? parse_direction(shape["tail"]) : from;
      parsed.colliders.push_back(
          {collider["node"].optional_index_in("nodes"),
           {group_name(group), from, to, std::abs(shape["radius"].number())}});
    }
  }
  for (const Property& chain : extension["springs"].items()) {
    const std::vector<Property> joints = chain["joints"].items();
    for (std::size_t i = 0; i + 1 < joints.size(); ++i) {
      VrmSpring spring = parse_spring(joints[i], chain, "stiffness");
      spring.node = joints[i]["node"].optional_index_in("nodes");
      spring.tail = joints[i + 1]["node"].optional_index_in("nodes");
      if (spring.node >= 0 && spring.tail >= 0) parsed.springs.push_back(std::move(spring));
    }
  }
  return parsed;
}

// --- Into the scene ---

// In each step, VRM moves the tip by its stiffness and its gravity times the step's length, and
// keeps 1 - drag of its speed. These are the constants of a spring that does the same in a step.
SceneSpring to_scene_spring(const VrmSpring& spring, const glm::dvec3& tip, double length) {
  constexpr double kStepsASecond = 60;
  constexpr double kLeastKept = 0.05;  // A drag of 1 would be infinite.
  const double kept = std::max(1 - spring.drag, kLeastKept);
  const double gain = kStepsASecond / kept;
  return {.tip = tip,
          .frequency = std::sqrt(spring.stiffness * gain / length) / (2 * std::numbers::pi),
          .drag = kStepsASecond * (1 - kept) / kept,
          .gravity = spring.gravity * gain,
          .inertia = spring.centre >= 0 ? 0.0 : 1.0,
          .radius = spring.radius,
          .collider_groups = spring.collider_groups};
}

class SpringAdder {
 public:
  SpringAdder(Document& document, std::span<const NodeRole> roles, Scene& scene)
      : document_{document},
        roles_{roles},
        scene_{scene},
        rest_{model_pose(scene.joints, rest_pose(scene.joints))} {}

  void add(const VrmSpring& spring) {
    if (spring.tail >= 0) return add_bone(spring, spring.node, spring.tail);
    for (std::vector<int> pending{spring.node}; !pending.empty();) {
      const int node = pending.back();
      const std::vector<int>& children = document_.model().nodes[node].children;
      pending.pop_back();
      pending.insert(pending.end(), children.begin(), children.end());
      add_bone(spring, node, children.empty() ? -1 : children[0]);
    }
  }

 private:
  void add_bone(const VrmSpring& spring, int node, int tail) {
    constexpr double kLeafBone = 0.07;  // Metres, as VRM 0's own player has it.
    constexpr double kShortestBone = 1e-5;
    document_.spend(1 + spring.collider_groups.size());
    const int joint = roles_[node].joint;
    if (joint < 0) return;
    const glm::dvec3 head = rest_[joint][3];
    const int parent = scene_.joints[joint].parent;
    const glm::dvec3 onward =
        parent < 0 ? glm::dvec3{0} : unit_or(head - glm::dvec3{rest_[parent][3]}, glm::dvec3{0});
    const bool has_tail = tail >= 0 && roles_[tail].joint >= 0;
    const glm::dvec3 bone =
        has_tail ? glm::dvec3{rest_[roles_[tail].joint][3]} - head : onward * kLeafBone;
    if (glm::length(bone) < kShortestBone) return;
    SceneSpring made = to_scene_spring(
        spring, inverse_or_identity(rest_[joint]) * glm::dvec4{bone, 0}, glm::length(bone));
    // A centre that is no joint does not move, except with the character.
    if (spring.centre >= 0 && roles_[spring.centre].joint >= 0)
      made.centre = scene_.joints[roles_[spring.centre].joint].name;
    scene_.joints[joint].spring = std::move(made);
  }

  Document& document_;
  std::span<const NodeRole> roles_;
  Scene& scene_;
  std::vector<glm::dmat4> rest_;
};

}  // namespace

VrmSprings parse_vrm_springs(const Property& extensions, bool is_version_0) {
  return is_version_0 ? parse_springs_0(extensions[kVrm0Extension]["secondaryAnimation"])
                      : parse_springs_1(extensions["VRMC_springBone"]);
}

void add_vrm_springs(Document& document, std::span<const NodeRole> roles, Scene& scene) {
  const std::optional<Vrm>& vrm = document.model().vrm;
  if (!vrm || vrm->springs.springs.empty()) return;
  for (const auto& [node, collider] : vrm->springs.colliders) {
    if (node >= 0 && roles[node].joint >= 0)
      scene.joints[roles[node].joint].colliders.push_back(collider);
  }
  SpringAdder adder{document, roles, scene};
  for (const VrmSpring& spring : vrm->springs.springs) adder.add(spring);
}

}  // namespace tendon::importers::gltf
