#pragma once

// A rig fastens a head, a sword or a piece of armour to the body with a constraint, which no
// skeleton keeps. The character's own clips still show it: the part goes with a joint that is not
// its parent.

#include "edits/retargeting/rig.hpp"
#include "retarget/pairs.hpp"

namespace tendon::importers::retargeting {

struct Attachment {
  JointId joint = kNoJoint;
  JointId host = kNoJoint;
  Matrix3x4 host_from_joint{};
};

/// The joints that carry a mesh, have no partner, and in the scene's clips keep much closer to some
/// paired joint than to the one that they hang from. Parents come first.
std::vector<Attachment> find_attachments(const Scene& scene, const Rig& rig, const Pairs& pairs);

}  // namespace tendon::importers::retargeting
