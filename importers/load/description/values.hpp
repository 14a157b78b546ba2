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

}  // namespace tendon::importers::description
