#pragma once

// Turning and moving the joints of a local pose by amounts that are given in model space.

#include "body/rig.hpp"

namespace tendon::importers::retargeting {

/// The joint's rotation in model space; none for `kNoJoint`.
glm::dquat model_rotation(const Pose& pose, JointId joint);
void set_model_rotation(Pose& pose, JointId joint, const glm::dquat& rotation);

void set_local_rotation(Pose& pose, JointId joint, const glm::dquat& rotation);
/// Turns the joint, and all below it, about the model's axes.
void turn_joint(Pose& pose, JointId joint, const glm::dquat& turn);

/// Moves the joint by so much in model space.
void shift_joint(Pose& pose, JointId joint, const glm::dvec3& shift);
void shift_roots(Pose& pose, const glm::dvec3& shift);

/// Of the joint's own axes, the one that is nearest to a direction.
glm::dvec3 own_axis(const Pose& pose, JointId joint, const glm::dvec3& direction);

/// Whether the joint's local rotation is the same in both poses, to half a degree.
bool is_same_turn(const Pose& a, const Pose& b, JointId joint);

}  // namespace tendon::importers::retargeting
