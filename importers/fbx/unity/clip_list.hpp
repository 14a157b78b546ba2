#pragma once

#include "fbx/source.hpp"

namespace tendon::importers::fbx {

/// If the context names a .meta file that lists clips, replaces the takes with one for each clip.
void apply_unity_clips(Source& source);

}  // namespace tendon::importers::fbx
