#pragma once

// Importing files made on the spot, and looking at the result.

#include <doctest/doctest.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "scene/transform.hpp"
#include "support/files.hpp"
#include "tendon/importers/import.hpp"

namespace tendon::test {

/// Names and contents.
using Files = std::vector<std::pair<std::string, std::string>>;

/// A folder of inputs, and the report of importing them.
struct Importer {
  Folder folder{};
  importers::ImportOptions options{};
  importers::Report report{};

  importers::Scene read(const Files& files) {
    std::vector<std::string> paths;
    for (const auto& [name, bytes] : files) paths.push_back(folder.write(name, bytes));
    return import_files(paths, options, report);
  }
};

/// The message of the `ImportError` that the action throws.
template <class Action>
std::string error_of(const Action& action) {
  try {
    action();
  } catch (const importers::ImportError& error) {
    return error.what();
  }
  return "no error";
}

inline std::string import_error(const Files& files) {
  return error_of([&] { Importer{}.read(files); });
}

inline void check_contains(const std::string& text, std::string_view part) {
  INFO(text, " should contain ", std::string{part});
  CHECK(contains(text, part));
}

/// Checks that there is exactly one warning for each part, in that order.
inline void check_warnings(const importers::Report& report,
                           const std::vector<std::string_view>& parts) {
  std::string all;
  for (const std::string& warning : report.warnings) all += warning + "\n";
  INFO(all);
  REQUIRE(report.warnings.size() == parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) check_contains(report.warnings[i], parts[i]);
}

inline void check_near(const glm::dvec3& got, const glm::dvec3& expected, double limit = 1e-6) {
  INFO("got ", got.x, " ", got.y, " ", got.z);
  INFO("not ", expected.x, " ", expected.y, " ", expected.z);
  CHECK(glm::distance(got, expected) <= limit);
}

/// The text with the first `from` replaced.
inline std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
  return std::string{text}.replace(text.find(from), from.size(), to);
}

/// Where a point in the named joint's space is in model space.
inline glm::dvec3 posed(const importers::Scene& scene, const importers::SceneClip& clip,
                        double seconds, std::string_view joint, const glm::dvec3& point = {}) {
  const auto found = std::ranges::find(scene.joints, joint, &importers::SceneJoint::name);
  const auto model = model_pose(scene.joints, local_pose(scene.joints, clip, seconds));
  return model.at(found - scene.joints.begin()) * glm::dvec4{point, 1};
}

/// Linear blend skinning of one vertex.
inline glm::dvec3 skinned(const importers::Scene& scene, const importers::SceneClip& clip,
                          double seconds, std::size_t mesh_index, std::uint32_t vertex) {
  const importers::SceneMesh& mesh = scene.meshes.at(mesh_index);
  const auto model = model_pose(scene.joints, local_pose(scene.joints, clip, seconds));
  const auto moved_by = [&](std::uint32_t index) {
    const importers::Binding& binding = mesh.bindings.at(index);
    return model.at(binding.joint) * binding.joint_from_mesh *
           glm::dvec4{mesh.positions.at(vertex), 1};
  };
  glm::dvec4 sum{0};
  for (const importers::Influence& influence : mesh.influences) {
    if (influence.vertex == vertex) sum += double{influence.weight} * moved_by(influence.binding);
  }
  return sum.w > 0 ? sum / sum.w : moved_by(0);
}

}  // namespace tendon::test
