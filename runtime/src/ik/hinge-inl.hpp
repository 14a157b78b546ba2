// What aims and chains share.

#if defined(TENDON_HINGE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TENDON_HINGE_INL
#undef TENDON_HINGE_INL
#else
#define TENDON_HINGE_INL
#endif

#include "kernels/joints-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tendon::kernels::HWY_NAMESPACE {

/// A hinge, which is given in the rest pose, in the joint's frame.
HWY_NOINLINE inline Vec3 hinge_in_frame(const Joints& rest, JointId joint, const glm::vec3& hinge) {
  Vec3 axis = splat(hinge);
  rest.down({&axis, 1}, 0, kModel, joint);
  Direction found = direction_of(axis);
  // An axis of rotation changes its sense in a mirror.
  return flip(select(found.exists, found.unit, splat({1, 0, 0})),
              rest.handedness(rest.parent(joint)));
}

}  // namespace tendon::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
