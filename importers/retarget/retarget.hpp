#pragma once

// Retargeting and mirroring at import, by the runtime's own `Retargeter`.

#include "tendon/importers/report.hpp"
#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// As the runtime's `JointPair`, with the scenes' indices.
struct JointOverride {
  std::size_t target = 0;
  std::optional<std::size_t> source{};
};

struct RetargetChoices {
  std::vector<JointOverride> overrides{};
  std::vector<Trs>
      reference{};  ///< A local pose in which the source stands; if empty, one is found.
  bool show_pairs = false;
};

/// Whether most bones of `other` have the same names, lengths and axes in `base`, so that its clips
/// play there as they are.
bool has_same_skeleton(const Scene& base, const Scene& other);

/// The clips, which belong to `source`, made to play on the joints of `target`, with planted feet
/// kept planted. Whatever looks wrong in the result is a warning at `place`. An additive clip is an
/// error.
std::vector<SceneClip> retarget_clips(std::vector<SceneClip> clips, const Scene& source,
                                      const Scene& target, const RetargetChoices& choices,
                                      const Place& place, Report& report);

/// Swaps left and right in the motion, the root motion and the names of curves, events and markers.
/// The clip must not be additive.
void mirror_clip(SceneClip& clip, const Scene& scene, std::span<const JointOverride> overrides);

}  // namespace tendon::importers
