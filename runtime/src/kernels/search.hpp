#pragma once

#include <optional>

#include "blob/motion_format.hpp"

namespace tendon::kernels {

/// A query in the units of the stored features. Its cost is an exact integer on every CPU.
struct Search {
  /// A query may lie this far outside a byte's range. Any cost then fits in 27 bits.
  static constexpr int kMargin = 768;
  static constexpr std::int32_t kAnyCost = 1 << 27;

  std::array<std::int16_t, 2 * format::kMaxFeaturePairs> features{};
  std::size_t pair_count = 0;  // The first so many count.
  MotionTags required = 0;
  MotionTags excluded = 0;
  std::uint32_t first_ignored = 0;  // Of some consecutive frames.
  std::uint32_t ignored_count = 0;
  std::int32_t cost_to_beat = kAnyCost;

  [[nodiscard]] bool allows(MotionTags tags) const {
    return (tags & required) == required && (tags & excluded) == 0;
  }
};

struct Found {
  std::int32_t cost;
  std::uint32_t frame;

  auto operator<=>(const Found&) const = default;
};

/// Of several frames with the least cost, the first.
std::optional<Found> search(const format::MotionDatabase& database, const Search& query);

}  // namespace tendon::kernels
