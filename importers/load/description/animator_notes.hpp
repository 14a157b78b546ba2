#pragma once

#include "tendon/importers/scene_animator.hpp"
#include "text/json.hpp"

namespace tendon::importers::description {

/// For each transition of a layer, the entry of "transitions" that it comes from.
using Origins = std::vector<const Json*>;

/// Notes unused parameters, states that no transition reaches, transitions that are never taken,
/// and pairs that swap states in every frame. `json` is what `animator` was read from, and
/// `origins` has an item for each layer.
void note_likely_mistakes(const SceneAnimator& animator, const Json& json,
                          std::span<const Origins> origins, Report& report);

}  // namespace tendon::importers::description
