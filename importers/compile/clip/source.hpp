#pragma once

#include "compile/clip/rig.hpp"
#include "compile/skeleton.hpp"
#include "tendon/importers/report.hpp"

namespace tendon::importers {

/// A clip's motion on the blob's skeleton: the truth that errors are measured against.
class ClipSource {
 public:
  /// `shells` are in the scene's order, and in model space.
  ClipSource(const Scene& scene, const SceneClip& clip, const CompiledSkeleton& skeleton,
             std::span<const double> shells);

  [[nodiscard]] const SceneClip& clip() const { return clip_; }
  [[nodiscard]] const Rig& rig() const { return rig_; }

  /// What the runtime's `sample` should give. Throws if the source's numbers are unusable.
  [[nodiscard]] std::vector<Trs> pose_at(double seconds) const;
  /// An additive pose is measured on top of the rest pose.
  [[nodiscard]] std::vector<Affine> model_of(std::span<const Trs> pose) const;

  [[noreturn]] void fail(std::string_view cause) const;

 private:
  void set_shells(std::span<const double> shells);

  const Scene& scene_;
  const SceneClip& clip_;
  const CompiledSkeleton& skeleton_;
  Rig rig_;
};

}  // namespace tendon::importers
