#include "compile/clip/source.hpp"

#include <fmt/format.h>

#include "compile/check_scene.hpp"
#include "scene/transform.hpp"

namespace tendon::importers {

ClipSource::ClipSource(const Scene& scene, const SceneClip& clip, const CompiledSkeleton& skeleton,
                       std::span<const double> shells)
    : scene_{scene}, clip_{clip}, skeleton_{skeleton} {
  for (const SceneJoint& joint : skeleton.joints) {
    const auto& [translation, rotation, scale] = joint.rest;
    rig_.push_back({joint.parent,
                    {translation, glm::normalize(rotation), scale},
                    clip.additive ? scale : glm::dvec3{1}});
  }
  set_shells(shells);
}

// A rig in centimetres under a root that scales it to metres needs the same shell as one in metres.
void ClipSource::set_shells(std::span<const double> shells) {
  constexpr std::size_t kMostPoses = 64;
  const std::vector<double>& frames = clip_.motion.frames;
  std::vector<double> scales(rig_.size());
  const auto include = [&](const std::vector<Affine>& model) {
    for (std::size_t joint = 0; joint < rig_.size(); ++joint)
      scales[joint] = std::max(scales[joint], largest_scale(model[joint]));
  };
  include(model_matrices(rig_, [&](std::size_t joint) { return to_affine(rig_[joint].rest); }));
  for (std::size_t frame = 0; frame < frames.size(); frame += frames.size() / kMostPoses + 1) {
    include(model_of(pose_at(frames[frame])));
  }
  for (std::size_t joint = 0; joint < rig_.size(); ++joint) {
    const double shell = shells[skeleton_.source_of[joint]];
    rig_[joint].shell = scales[joint] > 1e-6 ? shell / scales[joint] : shell;
  }
}

std::vector<Trs> ClipSource::pose_at(double seconds) const {
  const std::vector<Trs> in_source_order = local_pose(scene_.joints, clip_, seconds);
  std::vector<Trs> pose;
  pose.reserve(rig_.size());
  for (const int source : skeleton_.source_of) {
    Trs& local = pose.emplace_back(in_source_order[source]);
    if (const char* fault = fault_of(local)) {
      fail(fmt::format("joint \"{}\" at {:g} s: {}", scene_.joints[source].name, seconds, fault));
    }
    local.rotation = glm::normalize(local.rotation);
  }
  return pose;
}

std::vector<Affine> ClipSource::model_of(std::span<const Trs> pose) const {
  return model_matrices(rig_, [&](std::size_t joint) {
    if (!clip_.additive) return to_affine(pose[joint]);
    return to_affine(add_difference(rig_[joint].rest, pose[joint]));
  });
}

void ClipSource::fail(std::string_view cause) const {
  throw ImportError{{scene_.source}, fmt::format("clip \"{}\": {}", clip_.name, cause)};
}

}  // namespace tendon::importers
