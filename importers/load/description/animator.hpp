#pragma once

#include "tendon/importers/scene_animator.hpp"
#include "text/json.hpp"

namespace tendon::importers::description {

/// All that reading an animator needs of its scene.
struct AnimatorScope {
  std::vector<Label> clips{};
  std::vector<std::uint8_t> has_root_motion{};  ///< By clip.
  std::vector<std::uint8_t> travels{};          ///< By clip: its root motion is more than drift.
  std::vector<Label> masks{};
  bool can_match = false;

  static AnimatorScope of(const Scene& scene);
  static auto members(auto& self) {
    auto& [a, b, c, d, e] = self;
    return std::tie(a, b, c, d, e);
  }
};

/// The value of "animator", with every name checked. Likely mistakes get notes.
SceneAnimator parse_animator(const Json& json, const AnimatorScope& known, Report& report);

}  // namespace tendon::importers::description
