#pragma once

#include "fbx/animation/channels.hpp"
#include "fbx/skeleton.hpp"

namespace tendon::importers::fbx {

/// The take as a clip, which does not refer to the file.
SceneClip make_clip(const Source& source, const Take& take,
                    const std::shared_ptr<const Skeleton>& skeleton,
                    std::span<const Channel> channels);

/// Narrows each take to the frames that the options ask for, and drops those that have none. If
/// they ask for no frames, warns of each take whose own range misses all of its keys.
void cut_takes(Source& source);

}  // namespace tendon::importers::fbx
