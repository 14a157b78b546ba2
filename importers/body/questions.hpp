#pragma once

// The steps of the analysis, in order. Each has a file of its own, answers one question, and may
// use the answers of those before it.

#include "body/figure.hpp"
#include "body/samples.hpp"

namespace tendon::importers::retargeting {

/// All that the answers are drawn from.
struct Sources {
  const Scene& scene;
  const StatedFigure& stated;
  const SourceHints& hints;
  std::vector<SampledPose> samples;
  /// For each joint, whether it has weight in a skin. Empty if the scene has no skin.
  std::vector<bool> is_skinned;

  /// The joints that the description gives for a part.
  [[nodiscard]] Chain stated_chain(const Rig& rig, FigurePart part) const;
};

/// Fills in the parts of a person, as far as the figure has them.
void find_biped_parts(const Sources& sources, Figure& figure);
/// Replaces those with the parts of an animal, if the figure stands on four legs.
void find_quadruped_parts(const Sources& sources, Figure& figure);
/// Replaces a rest pose that will not do as a reference, and stands the figure upright.
void find_reference_pose(const Sources& sources, Figure& figure);
/// Also turns the reference pose to that facing.
void find_facing(const Sources& sources, Figure& figure);
/// Finds the ground under the reference pose, moves that to height 0, and measures the legs.
void find_soles(const Sources& sources, Figure& figure);
/// Corrects the ground by the clips.
void find_ground(const Sources& sources, Figure& figure);

// What `find_reference_pose` falls back on. Each needs at least one sample, and faces the usual
// way.

/// A T pose with flat feet.
Pose standing_biped(const Figure& figure, std::span<const SampledPose> samples);
/// Square on all four legs.
Pose standing_quadruped(const Figure& figure, std::span<const SampledPose> samples);

}  // namespace tendon::importers::retargeting
