#include "cli/springs_listing.hpp"

#include <fmt/ranges.h>

#include "cli/listing.hpp"

namespace tendon::cli {
namespace {

using importers::SceneJoint;

template <class Part>
struct OnJoint {
  std::string_view joint;
  Part part;
};
using JointSpring = OnJoint<importers::SceneSpring>;
using JointCollider = OnJoint<importers::SceneCollider>;

std::vector<JointSpring> springs_of(std::span<const SceneJoint> joints) {
  std::vector<JointSpring> springs;
  for (const SceneJoint& joint : joints) {
    if (joint.spring) springs.push_back({joint.name, *joint.spring});
  }
  return springs;
}

std::vector<JointCollider> colliders_of(std::span<const SceneJoint> joints) {
  std::vector<JointCollider> colliders;
  for (const SceneJoint& joint : joints) {
    for (const auto& collider : joint.colliders) colliders.push_back({joint.name, collider});
  }
  return colliders;
}

std::string_view shape_of(const importers::SceneCollider& collider) {
  return collider.from == collider.to ? "sphere" : "capsule";
}

std::string spring_line(const JointSpring& each) {
  const auto& [joint, spring] = each;
  std::string text =
      fmt::format("{}: {:.4g} Hz, drag {:.4g}, gravity {:.4g}, inertia {:.4g}", joint,
                  spring.frequency, spring.drag, glm::length(spring.gravity), spring.inertia);
  if (!spring.centre.empty()) text += " about " + spring.centre;
  if (!spring.collider_groups.empty())
    text += fmt::format(", keeps out of {}", fmt::join(spring.collider_groups, ", "));
  return text;
}

}  // namespace

std::string springs_text(std::span<const SceneJoint> joints) {
  const std::vector<JointSpring> springs = springs_of(joints);
  const std::vector<JointCollider> colliders = colliders_of(joints);
  const auto collider_line = [&](std::size_t i) {
    const auto& [joint, collider] = colliders[i];
    return fmt::format("{}: {} on {}", collider.group, shape_of(collider), joint);
  };
  return section("springs", springs.size(),
                 [&](std::size_t i) { return spring_line(springs[i]); }) +
         section("colliders", colliders.size(), collider_line);
}

std::string springs_json(std::span<const SceneJoint> joints) {
  return json_list(springs_of(joints), [](const JointSpring& each) {
    const auto& [joint, spring] = each;
    const glm::vec3 gravity{spring.gravity + 0.0};  // Adding 0 turns -0 into 0.
    return json::object({{"joint", json::string(joint)},
                         {"frequency", stored_number(spring.frequency)},
                         {"drag", stored_number(spring.drag)},
                         {"gravity", json::numbers({gravity.x, gravity.y, gravity.z})},
                         {"inertia", stored_number(spring.inertia)},
                         {"centre", name_or_null(spring.centre)},
                         {"radius", stored_number(spring.radius)},
                         {"colliders", json_list(spring.collider_groups, json::string)}});
  });
}

std::string colliders_json(std::span<const SceneJoint> joints) {
  return json_list(colliders_of(joints), [](const JointCollider& each) {
    const auto& [joint, collider] = each;
    return json::object({{"group", json::string(collider.group)},
                         {"joint", json::string(joint)},
                         {"shape", json::string(shape_of(collider))},
                         {"radius", stored_number(collider.radius)}});
  });
}

}  // namespace tendon::cli
