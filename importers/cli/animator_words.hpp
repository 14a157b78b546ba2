#pragma once

// The parts of an animator in a few words each, for its listing and for its graph.

#include "tendon/importers/scene_animator.hpp"

namespace tendon::cli {

/// As a description writes them in "when". Empty if there are none.
std::string conditions_text(const importers::SceneAnimator::Transition& transition);

/// When it is taken: `speed > 0.1, after 0.9`.
std::string cause_text(const importers::SceneAnimator::Transition& transition);

/// What it plays: `walk, run by speed`.
std::string state_text(const importers::SceneAnimator::State& state);

/// Its name, mask and weight.
std::string layer_text(const importers::SceneAnimator::Layer& layer);

}  // namespace tendon::cli
