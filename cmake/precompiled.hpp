#pragma once

// What nearly every source of the importers and the tests parses and instantiates.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <filesystem>
#include <glm/glm.hpp>
#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/quaternion.hpp>
#include <map>
#include <memory_resource>
#include <numeric>
#include <set>
#include <unordered_map>

#include "tendon/importers/import.hpp"

// clang keeps the templates that a precompiled header instantiates. g++ would redo them every time.
#ifdef __clang__
namespace tendon::precompiled {

/// Never called.
inline void instantiate(importers::Scene& scene, importers::Trs& joint, glm::dmat4& matrix) {
  importers::Scene copy = scene;
  scene = std::move(copy);
  scene.joints.push_back({fmt::format("{} {} {}", scene.source, 1, 1.0)});
  scene.clips.push_back({fmt::format("{} {}", std::string_view{}, scene.joints.size())});
  scene.meshes.push_back({});
  scene.meshes[0].positions.push_back(glm::normalize(glm::vec3{joint.scale}));
  scene.meshes[0].indices.push_back(0);
  std::vector<double>& frames = scene.clips[0].motion.frames;
  frames.push_back(
      glm::distance(joint.scale, glm::cross(joint.scale, joint.rotation * joint.scale)));
  std::ranges::sort(frames);
  joint.rotation = glm::normalize(glm::conjugate(joint.rotation) * joint.rotation);
  matrix = glm::inverse(matrix * glm::mat4_cast(joint.rotation));
  matrix[3] = matrix * matrix[3];
}

}  // namespace tendon::precompiled
#endif
