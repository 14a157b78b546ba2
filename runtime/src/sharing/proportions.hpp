#pragma once

#include <memory_resource>
#include <vector>

#include "sharing/rebind.hpp"

namespace tendon {

/// The values for a `Correspondence` of these two skeletons.
struct Proportions {
  std::pmr::vector<float> shift_factors;
  float size;
};

Proportions compare_sizes(const Skeleton& source, const Skeleton& target,
                          std::span<const std::optional<JointId>> source_joints,
                          std::pmr::memory_resource* memory);

}  // namespace tendon
