#pragma once

#include <map>

#include "compile/section.hpp"
#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// The skeleton's section, and what the other sections need to refer to it.
struct CompiledSkeleton {
  Section section;
  format::SkeletonKey key{};
  std::vector<SceneJoint> joints;  ///< In the blob's order, with rest poses as floats hold them.
  std::vector<int> source_of;      ///< The scene's index for each joint of the blob.
  std::vector<int> id_of;          ///< The reverse.
  std::map<std::string, std::uint16_t, std::less<>> channel_ids;
};

CompiledSkeleton compile_skeleton(const Scene& scene, std::span<const SceneChannel> channels);

Section compile_mask(const SceneMask& mask, const CompiledSkeleton& skeleton);

}  // namespace tendon::importers
