#pragma once

// Small curve files, and ways to look at what they import as.

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "maya/curves/curves.hpp"
#include "scene/curve.hpp"
#include "scene/transform.hpp"
#include "support/files.hpp"
#include "support/seeds.hpp"

namespace tendon::test {

using namespace importers;

inline constexpr double kDegree = std::numbers::pi / 180;

inline doctest::Approx about(double value) { return doctest::Approx{value}.epsilon(1e-6); }

inline bool is_near(const glm::dvec3& a, const glm::dvec3& b, double limit = 1e-6) {
  return glm::distance(a, b) <= limit;
}

inline std::string anim_data(std::string_view keys, std::string_view settings = "") {
  return fmt::format("animData {{\n{}\nkeys {{\n{}\n}}\n}}\n", settings, keys);
}

/// A straight line from frame 0 to frame 10.
inline std::string ramp(double from, double to) {
  return anim_data(fmt::format("0 {} linear linear 1 1 0;\n10 {} linear linear 1 1 0;", from, to));
}

/// `numbers` are the row, the child count and the curve's number.
inline std::string anim_line(std::string_view node, std::string_view attribute,
                             std::string_view numbers = "0 0 0") {
  return fmt::format("anim {0} {0} {1} {2};\n", attribute, node, numbers);
}

inline const std::string kAnimHeader = "animVersion 1.1;\ntimeUnit 10fps;\n";

struct Importer {
  ImportOptions options{};
  Report report{};
  const Scene* base = nullptr;

  Scene read(const std::string& path, const std::string& text) {
    const auto parse = path.ends_with(".anim")   ? read_anim
                       : path.ends_with(".atom") ? read_atom
                                                 : read_mov;
    keep_as_seed(path, text);
    return parse({path, text}, {options, report, base});
  }
  Scene anim(const std::string& body) { return read("walk.anim", kAnimHeader + body); }

  /// The first curve of a .anim file, in frames.
  SceneCurve curve(const std::string& data, const std::string& header = kAnimHeader) {
    const std::string text = header + anim_line("node", "value") + data;
    keep_as_seed("walk.anim", text);
    return list_curves({"walk.anim", text}, {options, report}).at(0).curve;
  }

  std::string error(const std::string& path, const std::string& text) {
    try {
      read(path, text);
    } catch (const ImportError& refusal) {
      return refusal.what();
    }
    return "no error";
  }

  [[nodiscard]] bool warned(std::string_view part) const {
    return std::ranges::any_of(report.warnings,
                               [&](const std::string& text) { return contains(text, part); });
  }
};

inline Trs pose_of(const Scene& scene, int joint, double seconds, int clip = 0) {
  return local_pose(scene.joints, scene.clips.at(clip), seconds).at(joint);
}

inline std::vector<int> parents_of(const Scene& scene) {
  std::vector<int> parents;
  for (const SceneJoint& joint : scene.joints) parents.push_back(joint.parent);
  return parents;
}

inline const SceneCurve& curve_of(const Scene& scene, const char* channel, int clip = 0) {
  const std::vector<SceneCurve>& curves = scene.clips.at(clip).curves;
  return curves.at(std::ranges::find(curves, channel, &SceneCurve::channel) - curves.begin());
}

}  // namespace tendon::test
