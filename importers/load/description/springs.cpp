// A description gives lengths and offsets in the model space of the rest pose, since nobody knows a
// joint's own axes and scale by heart. They are moved into the joint's space here.

#include "load/description/springs.hpp"

#include <set>

#include "base/axes.hpp"
#include "edits/rebind.hpp"
#include "load/description/values.hpp"
#include "scene/transform.hpp"

namespace tendon::importers::description {
namespace {

class SpringEditor {
 public:
  explicit SpringEditor(Scene& scene)
      : scene_{scene},
        joints_{"joint", scene.joints},
        rest_{model_pose(scene.joints, rest_pose(scene.joints))},
        is_bound_{bound_joints(scene)},
        first_child_(scene.joints.size(), -1) {
    for (int joint = static_cast<int>(scene.joints.size()) - 1; joint >= 0; --joint) {
      const int parent = scene.joints[joint].parent;
      // A socket does not say where its parent's bone ends.
      if (parent >= 0 && !scene.joints[joint].is_socket) first_child_[parent] = joint;
    }
  }

  // A group replaces an earlier one of its name.
  void set_group(const Json& list) {
    const std::string group = list.key().string();
    for (SceneJoint& joint : scene_.joints)
      std::erase_if(joint.colliders, [&](const SceneCollider& old) { return old.group == group; });
    for (const Json& json : list.items()) {
      json.allow_keys({"joint", "to", "offset", "radius"});
      const std::size_t joint = json.at("joint").index_in(joints_);
      const std::size_t end = json.find("to") != nullptr ? json.at("to").index_in(joints_) : joint;
      const glm::dvec3 offset =
          json.find("offset") != nullptr ? parse_vector(json.at("offset")) : glm::dvec3{0};
      scene_.joints[joint].colliders.push_back({group, in_space_of(joint, position(joint) + offset),
                                                in_space_of(joint, position(end) + offset),
                                                length_in(joint, json.at("radius").number(0))});
    }
  }

  // The joint that is named swings, and so do all below it.
  void set_springs(const Json& json) {
    const std::size_t top = json.key().index_in(joints_);
    const bool removes = json.is(Json::Kind::kNull);
    const SceneSpring settings = removes ? SceneSpring{} : parse_settings(json);
    std::vector<bool> is_below(scene_.joints.size());
    for (std::size_t index = top; index < is_below.size(); ++index) {
      SceneJoint& joint = scene_.joints[index];
      is_below[index] = index == top || (joint.parent >= 0 && is_below[joint.parent]);
      if (!is_below[index]) continue;
      joint.spring.reset();
      // A leaf that moves no vertex only marks where its parent's bone ends.
      if (removes || (index != top && first_child_[index] < 0 && !is_bound_[index])) continue;
      const glm::dvec3 tip = tip_of(index);
      if (tip == glm::dvec3{0}) continue;
      joint.spring = settings;
      joint.spring->tip = tip;
      joint.spring->radius = length_in(index, settings.radius);
    }
    if (!removes && !scene_.joints[top].spring && first_child_[top] < 0) {
      json.key().fail(
          "this joint has no bone to swing: it has no child, and is where its parent is");
    }
  }

 private:
  [[nodiscard]] glm::dvec3 position(std::size_t joint) const { return rest_[joint][3]; }

  [[nodiscard]] glm::dvec3 in_space_of(std::size_t joint, const glm::dvec3& point) const {
    return inverse_or_identity(rest_[joint]) * glm::dvec4{point, 1};
  }

  [[nodiscard]] double length_in(std::size_t joint, double length) const {
    const double scale = glm::length(rest_[joint][0]);
    return scale > 0 ? length / scale : length;
  }

  // A leaf's bone carries on from its parent's.
  [[nodiscard]] glm::dvec3 tip_of(std::size_t joint) const {
    if (first_child_[joint] >= 0) return scene_.joints[first_child_[joint]].rest.translation;
    const int parent = scene_.joints[joint].parent;
    if (parent < 0 || position(joint) == position(parent)) return glm::dvec3{0};
    return in_space_of(joint, 2.0 * position(joint) - position(parent));
  }

  [[nodiscard]] SceneSpring parse_settings(const Json& json) const {
    json.allow_keys({"frequency", "drag", "gravity", "inertia", "centre", "radius", "colliders"});
    SceneSpring spring;
    spring.frequency = number_or(json, "frequency", spring.frequency);
    spring.drag = number_or(json, "drag", spring.drag);
    if (const Json* centre = json.find("centre")) spring.centre = centre->name_in(joints_);
    spring.inertia = number_or(json, "inertia", spring.centre.empty() ? spring.inertia : 0, 1);
    spring.radius = number_or(json, "radius", spring.radius);
    if (const Json* gravity = json.find("gravity")) {
      spring.gravity = gravity->is(Json::Kind::kArray)
                           ? parse_vector(*gravity)
                           : -gravity->number() * glm::dvec3{up_vector(scene_.up)};
    }
    std::set<std::string> groups;
    for (const SceneJoint& joint : scene_.joints) {
      for (const SceneCollider& collider : joint.colliders) groups.insert(collider.group);
    }
    const Json* listed = json.find("colliders");
    if (listed == nullptr) {
      spring.collider_groups.assign(groups.begin(), groups.end());
      return spring;
    }
    Names names{"group of colliders", std::span<const SceneJoint>{}};
    for (const std::string& group : groups) names.add(group);
    for (const Json& name : listed->items()) spring.collider_groups.push_back(name.name_in(names));
    return spring;
  }

  Scene& scene_;
  Names joints_;
  std::vector<glm::dmat4> rest_;
  std::vector<bool> is_bound_;
  std::vector<int> first_child_;
};

}  // namespace

void add_springs(const Json& description, Scene& scene) {
  const Json* groups = description.find("colliders");
  const Json* springs = description.find("springs");
  if (groups == nullptr && springs == nullptr) return;
  SpringEditor editor{scene};
  for (const Json& group : groups != nullptr ? groups->members() : std::span<const Json>{})
    editor.set_group(group);
  for (const Json& spring : springs != nullptr ? springs->members() : std::span<const Json>{})
    editor.set_springs(spring);
}

}  // namespace tendon::importers::description
