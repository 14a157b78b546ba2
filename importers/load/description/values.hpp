#pragma once

#include <glm/vec3.hpp>

#include "text/json.hpp"

namespace tendon::importers::description {

inline glm::dvec3 parse_vector(const Json& json) {
  const std::span<const Json> xyz = json.items(3, "[x, y, z]");
  return {xyz[0].number(), xyz[1].number(), xyz[2].number()};
}

inline double number_or(const Json& object, std::string_view key, double fallback,
                        double most = kMaxMagnitude) {
  const Json* json = object.find(key);
  return json != nullptr ? json->number(0, most) : fallback;
}

/// Fails unless the joint that `name` names is below `top`. `joints` are the scene's.
inline void require_below(const Json& name, const std::string& top, const Scene& scene,
                          const Names& joints) {
  const auto wanted = static_cast<int>(joints.find(top).value_or(0));
  int above = scene.joints[name.index_in(joints)].parent;
  while (above > wanted) above = scene.joints[above].parent;
  if (above != wanted) name.fail("this joint is not below \"" + top + '"');
}

}  // namespace tendon::importers::description
