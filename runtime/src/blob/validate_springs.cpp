#include "blob/spring_format.hpp"
#include "blob/validate.hpp"

namespace tendon::format {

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

Fault validate(const SpringCentres& centres, Extent extent, const Surroundings& blob) {
  if (!extent.holds(centres.joints, centres.of_springs))
    return "spring centres: an array leaves its section";
  const auto* springs = find_section<Springs>(blob.header);
  const bool fits = springs != nullptr && centres.of_springs.count == springs->springs.count &&
                    centres.joints.count <= blob.key.joint_count &&
                    all_below(centres.joints, blob.key.joint_count) &&
                    all_below(centres.of_springs, std::size_t{centres.joints.count} + 1);
  return fits ? nullptr : "spring centres: a value is out of range";
}

}  // namespace tendon::format
