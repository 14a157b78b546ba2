#pragma once

// Copies a clip's animated scalars in another order.

#include <memory_resource>
#include <vector>

#include "blob/format.hpp"

namespace tendon {

struct Scalar {
  std::uint32_t source;  // The number that it has in the clip that is copied.
  float factor;
};

std::size_t most_stream_bytes(const format::Clip& clip, std::span<const Scalar> order);
void reorder_ranges(const format::Clip& clip, const std::pmr::vector<Scalar>& order,
                    std::span<format::Range> ranges);
/// `stream` starts as zeros.
void reorder_stream(const format::Clip& clip, const std::pmr::vector<Scalar>& order,
                    std::span<const format::Range> ranges, std::span<format::Segment> segments,
                    std::span<std::uint8_t> stream);

}  // namespace tendon
