#pragma once

#include "compile/skeleton.hpp"
#include "tendon/asset.hpp"
#include "text/names.hpp"

namespace tendon::importers {

/// All that compiling an animator needs of its scene.
struct AnimatorLinks {
  std::string source{};
  std::vector<Label> clips{};
  std::vector<Label> masks{};
  bool has_motion_database = false;
  format::SkeletonKey key{};
  /// The skeleton as release 1.0 ordered it, which its saves refer to. No ids if they are the same.
  std::uint64_t former_hash = 0;
  std::vector<std::uint16_t> former_ids{};

  static AnimatorLinks of(const Scene& scene, const CompiledSkeleton& skeleton);
  static auto members(auto& self) {
    auto& [a, b, c, d, e, f, g] = self;
    return std::tie(a, b, c, d, e, f, g);
  }
};

std::vector<Section> compile_animator(const SceneAnimator& animator, const AnimatorLinks& links);

/// Null if the asset has no animator.
std::shared_ptr<const SceneAnimator> read_animator(const Asset& asset);

}  // namespace tendon::importers
