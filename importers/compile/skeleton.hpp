#pragma once

#include <map>

#include "compile/section.hpp"
#include "tendon/importers/scene.hpp"
#include "tendon/skeleton.hpp"

namespace tendon::importers {

/// The skeleton's section, and what the other sections need to refer to it.
struct CompiledSkeleton {
  Section section;
  format::SkeletonKey key{};
  std::vector<SceneJoint> joints;  ///< In the blob's order, with rest poses as floats hold them.
  std::vector<int> source_of;      ///< The scene's index for each joint of the blob.
  std::vector<int> id_of;          ///< The reverse.
  std::vector<SceneChannel> channels;
  std::map<std::string, std::uint16_t, std::less<>> channel_ids;
};

/// Whether a level of detail may have a joint without its mirror image, as it could in release 1.0.
enum class Twins : std::uint8_t { kTogether, kAnywhere };

/// The scene's joints, most important first.
std::vector<int> joint_order(const Scene& scene, Twins twins = Twins::kTogether);
/// The order that a skeleton was compiled with.
std::vector<int> joint_order(const Skeleton& skeleton);

CompiledSkeleton compile_skeleton(const Scene& scene, std::span<const SceneChannel> channels,
                                  std::span<const int> order);

Section compile_mask(const SceneMask& mask, const CompiledSkeleton& skeleton);

}  // namespace tendon::importers
