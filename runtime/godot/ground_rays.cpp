#include "ground_rays.hpp"

namespace tendon::godot {

GroundRays::GroundRays(const Variant& node, const Matrix3x4& global_from_space, std::uint32_t mask,
                       const Variant& body)
    : global_from_space_{global_from_space},
      space_from_global_{inverse(global_from_space)},
      physics_{node.call("get_viewport").call("find_world_3d")["direct_space_state"]} {
  if (physics_.is_null())
    throw CallError{"with physics on its own thread, ground_mask needs the physics callback mode"};
  query_.set("collision_mask", mask);
  if (body.is("CollisionObject3D"))
    query_.set("exclude", array_of(std::array{body.call("get_rid")}));
}

GroundRays::Hit GroundRays::under(const glm::vec3& place, float reach) const {
  const glm::vec3 up{0, reach, 0};
  query_.set("from", transform_point(global_from_space_, place + up));
  query_.set("to", transform_point(global_from_space_, place - up));
  const Variant hit = physics_.call("intersect_ray", query_);
  const Variant point = hit["position"];
  if (point.is_null()) return {};
  return {transform_point(space_from_global_, point.as<glm::vec3>()),
          transform_vector(space_from_global_, hit["normal"].as<glm::vec3>())};
}

}  // namespace tendon::godot
