#pragma once

// A rig is saved with its constraints at work, so even with no clip its parts lie where they
// belong.

#include "retarget/parts.hpp"

namespace tendon::importers::retargeting {

/// For each joint of a loose mesh that touches the figure at rest, the joint of the bone that the
/// mesh is nearest to. For any other joint, `kNoJoint`.
std::vector<JointId> hosts_of_loose_meshes(const Scene& scene, const Rig& rig,
                                           const ModelPose& rest, const Parts& parts);

}  // namespace tendon::importers::retargeting
