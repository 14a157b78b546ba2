#pragma once

#include "tendon/asset.hpp"
#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// The small parts of what `decompile` gives: the joints with their springs and colliders, the
/// animator and the motion database. Empty if the asset has no skeleton.
Scene read_outline(const Asset& asset);

}  // namespace tendon::importers
