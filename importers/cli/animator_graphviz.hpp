#pragma once

#include "tendon/importers/scene_animator.hpp"

namespace tendon::cli {

/// The animator in the DOT language: a box of states for each layer, and an arrow for each
/// transition, numbered in the order in which they are tried.
std::string animator_graphviz(const importers::SceneAnimator& animator);

}  // namespace tendon::cli
