#pragma once

// Retargeting and mirroring at import.

#include "body/figure.hpp"
#include "tendon/importers/report.hpp"

namespace tendon::importers {

/// As the runtime's `JointPair`, with the scenes' indices.
struct JointOverride {
  std::size_t target = 0;
  std::optional<std::size_t> source{};
};

struct RetargetChoices {
  std::vector<JointOverride> overrides{};
  /// A local pose in which the source stands; if empty, one is found.
  std::vector<Trs> reference{};
  bool show_pairs = false;
  std::optional<glm::dvec3> usual_facing{};  ///< As in `SourceHints`.
};

/// Whether most bones of `other` have the same names, lengths and axes in `base`, so that its clips
/// play there as they are.
bool has_same_skeleton(const Scene& base, const Scene& other);

/// Whether the file says which bone each joint is, and has no character, as a .vrma file does. Its
/// clips are made for any humanoid, and are played as they were made.
bool is_for_any_humanoid(const Scene& scene);

/// Warns if the clips of `other`, which are about to be paired with `base` by name, are plainly of
/// another body.
void warn_of_other_body(const Scene& base, const Scene& other, Report& report);

/// The clips, which belong to `source`, made to play on `target` and its `figure`, with planted
/// feet kept planted. Whatever looks wrong in the result is a warning at `place`. An additive clip
/// is an error.
std::vector<SceneClip> retarget_clips(std::vector<SceneClip> clips, const Scene& source,
                                      const Scene& target, const retargeting::Figure& figure,
                                      const RetargetChoices& choices, const Place& place,
                                      Report& report);

/// Swaps left and right in the motion, the root motion and the names of curves, events and markers.
/// The clip must not be additive.
void mirror_clip(SceneClip& clip, const Scene& scene, const retargeting::Figure& figure,
                 std::span<const JointOverride> overrides);

}  // namespace tendon::importers
