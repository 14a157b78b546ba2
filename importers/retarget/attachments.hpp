#pragma once

#include "retarget/parts.hpp"

namespace tendon::importers::retargeting {

/// The joints that carry a mesh, have no partner, and go with a paired joint other than the one
/// that they hang from. For most of the scene's clips they keep much closer to it, or hang from a
/// control that lies on it. Or they touch it at rest, and no clip parts them. Parents come first.
/// Joints marked as loose skin are taken only in the first case, since the bind pose says better
/// where they belong.
std::vector<Attachment> find_attachments(const Scene& scene, const Rig& rig, const Parts& parts,
                                         const std::vector<bool>& is_loose_skin);

}  // namespace tendon::importers::retargeting
