#pragma once

// Everything that the rest of the runtime takes on trust is checked here, once.

#include <algorithm>
#include <cmath>

#include "blob/figure_format.hpp"
#include "blob/format.hpp"
#include "tendon/limits.hpp"
#include "tendon/result.hpp"

namespace tendon::format {

/// Checks a whole blob. If a skeleton is given, the blob must have been compiled for it.
Result<const Header*> validate_blob(std::span<const std::byte> bytes, bool verify_checksum,
                                    const Skeleton* skeleton);

/// What is wrong with a section, as static text; null if nothing is.
using Fault = const char*;

/// The bytes of one section.
class Extent {
 public:
  Extent(const void* start, std::uint64_t size)
      : end_{reinterpret_cast<std::uintptr_t>(start) + size}, unclaimed_{size} {}

  /// Whether the arrays are aligned and inside. Ask once for each: together they may not be larger
  /// than the section, or arrays that overlap could make validation take quadratic time.
  template <class... Elements>
  bool holds(const Array<Elements>&... arrays) {
    return (holds_at<Elements>(&arrays, arrays.offset, arrays.count) && ...);
  }
  bool holds_name(const Name& name) {
    return holds(name) && name.count > 0 && name[name.count - 1] == '\0';
  }
  bool holds_names(const Array<Name>& names) {
    return holds(names) &&
           std::ranges::all_of(names, [this](const Name& name) { return holds_name(name); });
  }

  /// The same for elements that lie `offset` bytes after `origin`.
  template <class Element>
  bool holds_at(const void* origin, std::uint32_t offset, std::uint32_t count) {
    const std::uint64_t start = std::uint64_t{reinterpret_cast<std::uintptr_t>(origin)} + offset;
    const std::uint64_t size = std::uint64_t{count} * sizeof(Element);
    if (start % alignof(Element) != 0 || start + size > end_ || size > unclaimed_) return false;
    unclaimed_ -= size;
    return true;
  }

 private:
  std::uint64_t end_;
  std::uint64_t unclaimed_;
};

/// False for a NaN.
inline bool is_within(float value, float limit = kMaxMagnitude) { return std::abs(value) <= limit; }

inline bool is_amount(float value, float most = kMaxMagnitude) {
  return value >= 0 && value <= most;
}

inline bool is_point(const glm::vec3& v) {
  return is_within(v.x) && is_within(v.y) && is_within(v.z);
}

/// For elements that are made of floats alone.
template <class Element>
bool all_within(const Array<Element>& array, float limit = kMaxMagnitude) {
  const std::span floats{reinterpret_cast<const float*>(array.begin()),
                         array.span().size_bytes() / 4};
  return std::ranges::all_of(floats, [limit](float value) { return is_within(value, limit); });
}

template <class Element>
bool all_below(const Array<Element>& array, std::size_t limit) {
  return std::ranges::all_of(array, [limit](Element value) { return value < limit; });
}

inline bool is_valid(const SkeletonKey& key) {
  return key.joint_count <= kMaxJoints && key.up <= UpAxis::kZ;
}

/// What a section may refer to in the rest of its blob.
struct Surroundings {
  const Header& header;
  SkeletonKey key;
};

Fault validate(const Skeleton& skeleton, Extent extent, const Surroundings& blob);
Fault validate(const Mask& mask, Extent extent, const Surroundings& blob);
Fault validate(const Figure& figure, Extent extent, const Surroundings& blob);
Fault validate(const Roles& roles, Extent extent, const Surroundings& blob);
Fault validate(const Clip& clip, Extent extent, const Surroundings& blob);
Fault validate(const Aliases& aliases, Extent extent, const Surroundings& blob);
Fault validate(const Skin& skin, Extent extent, const Surroundings& blob);
Fault validate(const Mesh& mesh, Extent extent, const Surroundings& blob);
Fault validate(const Animator& animator, Extent extent, const Surroundings& blob);
Fault validate(const AnimatorExtras& extras, Extent extent, const Surroundings& blob);
Fault validate(const AnimatorTiming& timing, Extent extent, const Surroundings& blob);
Fault validate(const Springs& springs, Extent extent, const Surroundings& blob);
Fault validate(const SpringCentres& centres, Extent extent, const Surroundings& blob);
Fault validate(const Ik& ik, Extent extent, const Surroundings& blob);
Fault validate(const MotionDatabase& database, Extent extent, const Surroundings& blob);
Fault validate(const Texture& texture, Extent extent, const Surroundings& blob);
Fault validate(const MeshExtras& extras, Extent extent, const Surroundings& blob);
Fault validate(const MeshSampler& sampler, Extent extent, const Surroundings& blob);
Fault validate(const EncodedTexture& texture, Extent extent, const Surroundings& blob);

}  // namespace tendon::format
