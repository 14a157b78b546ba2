#pragma once

/// @file
/// From a list of clips to a pose, and the working memory for that.

#include "tendon/clip.hpp"
#include "tendon/pose.hpp"

namespace tendon {

/// A clip, the time to sample it at, and its share of the mix.
struct WeightedClip {
  Clip clip{};
  float seconds = 0;
  float weight = 1;
  Wrap wrap = clip ? clip.wrap() : Wrap::kClamp;  ///< Assigning `clip` later leaves this as it is.
};

/// Working memory for one thread. Only construction allocates.
class Scratch {
 public:
  /// Serves any number of characters that have this skeleton, one at a time.
  explicit Scratch(const Skeleton& skeleton,
                   std::pmr::memory_resource* memory = std::pmr::get_default_resource());

 private:
  friend detail::Access;
  std::pmr::vector<Pose> poses_;
  std::pmr::vector<detail::Row> registers_;
  std::pmr::vector<float> weights_;
};

/// Samples the clips and averages them by weight. Additive clips are then added on top, in order.
/// This is faster than sampling each into a pose of its own and then calling `blend`.
void sample(std::span<const WeightedClip> clips, Pose& pose, Scratch& scratch) noexcept;

/// Samples each clip into the pose of the same index, and ignores the weights. It fetches the next
/// clips while it works, so it is faster than a loop of `sample` when they are out of the cache.
void sample_each(std::span<const WeightedClip> clips, std::span<Pose> poses) noexcept;

}  // namespace tendon
