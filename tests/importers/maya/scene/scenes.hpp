#pragma once

// Small Maya scenes, written on the spot.

#include <fmt/format.h>

#include "support/importing.hpp"

namespace tendon::test {

inline constexpr std::string_view kMaHeader = "//Maya ASCII 2020 scene\nrequires maya \"2020\";\n";

/// `values` are `attribute value` pairs with semicolons between them: "t 1 2 3; ro 2".
inline std::string node(std::string_view type, std::string_view name, std::string_view parent = {},
                        std::string_view values = {}) {
  std::string text = fmt::format("createNode {} -n \"{}\"", type, name);
  text += parent.empty() ? ";\n" : fmt::format(" -p \"{}\";\n", parent);
  while (!values.empty()) {
    const std::string_view pair = values.substr(0, values.find("; "));
    const std::size_t space = pair.find(' ');
    text += fmt::format("\tsetAttr \".{}\"{};\n", pair.substr(0, space), pair.substr(space));
    values.remove_prefix(std::min(pair.size() + 2, values.size()));
  }
  return text;
}

inline std::string link(std::string_view from, std::string_view to) {
  return fmt::format("connectAttr \"{}\" \"{}\";\n", from, to);
}

/// A curve called `name` that takes `to` in a straight line from `first` at frame 0 to `last` at
/// frame 24, which is one second.
inline std::string ramp(std::string_view type, std::string_view name, std::string_view to,
                        double first, double last) {
  return node(fmt::format("animCurve{}", type), name, {},
              fmt::format("tan 2; ktv[0:1] 0 {} 24 {}", first, last)) +
         link(fmt::format("{}.o", name), to);
}

struct MaScene {
  explicit MaScene(const std::string& statements, const Files& beside = {},
                   const importers::ImportOptions& options = {}) {
    Importer importer{.options = options};
    for (const auto& [name, bytes] : beside) importer.folder.write(name, bytes);
    scene = importer.read({{"scene.ma", std::string{kMaHeader} + statements}});
    report = importer.report;
  }

  [[nodiscard]] importers::SceneClip clip() const {
    return scene.clips.empty() ? importers::SceneClip{} : scene.clips.front();
  }

  /// Where a point in the joint's space is in the world.
  [[nodiscard]] glm::dvec3 at(std::string_view joint, double seconds = 0,
                              const glm::dvec3& point = {}) const {
    return posed(scene, clip(), seconds, joint, point);
  }

  /// Which way a direction in the joint's space points in the world.
  [[nodiscard]] glm::dvec3 axis(std::string_view joint, const glm::dvec3& local,
                                double seconds = 0) const {
    return at(joint, seconds, local) - at(joint, seconds);
  }

  importers::Scene scene{};
  importers::Report report{};
};

inline std::string ma_error(const std::string& statements, const Files& beside = {}) {
  return error_of([&] { MaScene{statements, beside}; });
}

}  // namespace tendon::test
