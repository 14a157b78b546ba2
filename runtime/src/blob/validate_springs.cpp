#include "blob/spring_format.hpp"
#include "blob/validate.hpp"

namespace tendon::format {
namespace {

bool is_point(const glm::vec3& v) { return is_within(v.x) && is_within(v.y) && is_within(v.z); }

bool is_amount(float value, float most = kMaxMagnitude) { return value >= 0 && value <= most; }

}  // namespace

Fault validate(const Springs& springs, Extent extent, const Surroundings& blob) {
  constexpr Fault kSpringsOutside = "springs: an array leaves its section";
  constexpr Fault kOutOfRange = "springs: a value is out of range";
  if (!extent.holds(springs.springs, springs.colliders) || !extent.holds_names(springs.groups))
    return kSpringsOutside;
  if (springs.groups.count != springs.colliders.count) return kOutOfRange;
  for (const Collider& collider : springs.colliders) {
    if (collider.joint >= blob.key.joint_count || !is_point(collider.from) ||
        !is_point(collider.to) || !is_amount(collider.radius)) {
      return kOutOfRange;
    }
  }
  for (std::size_t i = 0; i < springs.springs.count; ++i) {
    const Spring& spring = springs.springs[i];
    if (!extent.holds(spring.colliders)) return kSpringsOutside;
    const bool is_in_order = spring.joint < blob.key.joint_count &&
                             (i == 0 || spring.joint > springs.springs[i - 1].joint) &&
                             (spring.above == kNone || spring.above < i);
    if (!is_in_order || !is_point(spring.tip) || !is_point(spring.gravity) ||
        !is_amount(spring.frequency) || !is_amount(spring.drag) || !is_amount(spring.inertia, 1) ||
        !is_amount(spring.radius) || !all_below(spring.colliders, springs.colliders.count)) {
      return kOutOfRange;
    }
  }
  return nullptr;
}

}  // namespace tendon::format
