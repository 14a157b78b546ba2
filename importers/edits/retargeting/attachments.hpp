#pragma once

#include "edits/retargeting/parts.hpp"

namespace tendon::importers::retargeting {

/// The joints that carry a mesh, have no partner, and go with a paired joint other than the one
/// that they hang from. For most of the scene's clips they keep much closer to it, or hang from a
/// control that lies on it. Or they touch it at rest, and no clip parts them. Parents come first.
std::vector<Attachment> find_attachments(const Scene& scene, const Rig& rig, const Parts& parts);

}  // namespace tendon::importers::retargeting
