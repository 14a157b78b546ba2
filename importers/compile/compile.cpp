#include "tendon/importers/compile.hpp"

#include <fmt/format.h>

#include <limits>

#include "compile/animator.hpp"
#include "compile/cached.hpp"
#include "compile/check_scene.hpp"
#include "compile/clip/clip.hpp"
#include "compile/ik.hpp"
#include "compile/labels.hpp"
#include "compile/matching/database.hpp"
#include "compile/mesh.hpp"
#include "compile/springs.hpp"
#include "compile/stated_figure.hpp"
#include "compile/textures.hpp"
#include "core/access.hpp"
#include "scene/channels.hpp"
#include "scene/key_gaps.hpp"
#include "scene/transform.hpp"
#include "tendon/limits.hpp"
#include "text/jobs.hpp"

namespace tendon::importers {
namespace {

// On a figure 180 cm tall, these make 0.01 cm at 3 cm from each joint. That is ACL's default, so
// the two can be compared, and it is far less than a pixel.
constexpr double kTolerancesPerFigure = 18000;
constexpr double kShellsPerFigure = 60;

class Extent {
 public:
  void include(const glm::dvec3& point) {
    min_ = glm::min(min_, point);
    max_ = glm::max(max_, point);
  }
  /// 0 if it is no more than rounding.
  [[nodiscard]] double largest() const {
    const double size = std::max({max_.x - min_.x, max_.y - min_.y, max_.z - min_.z});
    return size > 1e-9 && size < 1e30 ? size : 0;
  }

 private:
  glm::dvec3 min_{std::numeric_limits<float>::max()};
  glm::dvec3 max_{std::numeric_limits<float>::lowest()};
};

/// The scene in its rest pose.
struct Figure {
  Extent extent;
  std::vector<double> skin_reach;  // How far each joint's rotation swings its furthest vertex.
};

Figure measure_figure(const Scene& scene) {
  Figure figure{{}, std::vector<double>(scene.joints.size())};
  const std::vector<glm::dmat4> rest = model_pose(scene.joints, rest_pose(scene.joints));
  for (const glm::dmat4& joint : rest) figure.extent.include(joint[3]);
  for (const SceneMesh& mesh : scene.meshes) {
    const auto include = [&](std::size_t vertex, const Binding& binding, double weight) {
      const glm::dmat4& model = rest[binding.joint];
      const glm::dvec4 point =
          model * (binding.joint_from_mesh * glm::dvec4{mesh.positions[vertex], 1});
      figure.extent.include(point);
      double& reach = figure.skin_reach[binding.joint];
      reach = std::max(reach, glm::distance(point, model[3]) * std::min(weight, 1.0));
    };
    for (const auto& [vertex, binding, weight] : mesh.influences) {
      if (weight > 0) include(vertex, mesh.bindings[binding], weight);
    }
    for (std::size_t vertex = 0; mesh.influences.empty() && vertex < mesh.positions.size();
         ++vertex) {
      include(vertex, mesh.bindings[0], 1);
    }
  }
  return figure;
}

double extent_of_motion(const Scene& scene) {
  Extent extent;
  for (const SceneClip& clip : scene.clips) {
    for (const double seconds : sparse_frames(clip.motion)) {
      for (const glm::dmat4& joint :
           model_pose(scene.joints, local_pose(scene.joints, clip, seconds)))
        extent.include(joint[3]);
    }
  }
  return extent.largest();
}

Accuracy accuracy_for(const Scene& scene, const CompileOptions& options) {
  for (const double given : {options.tolerance.value_or(1), options.shell.value_or(1)}) {
    if (!(given > 0 && given < 1e30))
      throw ImportError{{scene.source}, "the tolerance and the shell must be positive numbers"};
  }
  const Figure figure = measure_figure(scene);
  double size = figure.extent.largest();
  if (size == 0) size = extent_of_motion(scene);
  if (size == 0) size = 1;
  Accuracy accuracy{options.tolerance.value_or(size / kTolerancesPerFigure), figure.skin_reach,
                    !options.tolerance};
  for (double& shell : accuracy.shells)
    shell = options.shell.value_or(std::max(shell, size / kShellsPerFigure));
  return accuracy;
}

// Clips for an existing skeleton cannot add channels to it.
std::vector<SceneChannel> channels_for(const Scene& scene, const Skeleton& existing,
                                       Report& report) {
  std::vector<SceneChannel> channels = all_channels(scene);
  if (channels.size() > kMaxChannels) {
    throw ImportError{
        {scene.source},
        fmt::format("{} channels are too many; the limit is {}", channels.size(), kMaxChannels)};
  }
  for (std::size_t id = existing ? existing.channel_count() : channels.size(); id < channels.size();
       ++id) {
    report.warn({scene.source},
                fmt::format("the skeleton has no channel \"{}\"; its curves are left out",
                            channels[id].name));
  }
  if (existing) channels.resize(existing.channel_count());
  return channels;
}

CompiledSkeleton checked_skeleton(const Scene& scene, const Skeleton& existing, Report& report) {
  check_scene(scene);
  const bool keeps_order = existing && existing.joint_count() == scene.joints.size();
  CompiledSkeleton skeleton =
      compile_skeleton(scene, channels_for(scene, existing, report),
                       keeps_order ? joint_order(existing) : joint_order(scene));
  if (existing && existing.hash() != skeleton.key.hash) {
    throw ImportError{{scene.source}, "the scene's skeleton is not the one that the clips are for"};
  }
  return skeleton;
}

/// Makes some sections, and may run beside others of its kind.
using SectionJob = std::function<std::vector<Section>(Report& report)>;

std::vector<Section> run_section_jobs(std::span<const SectionJob> jobs, std::size_t threads,
                                      Report& report) {
  std::vector<std::vector<Section>> made(jobs.size());
  std::vector<Section> sections;
  run_jobs({.count = jobs.size(),
            .threads = threads,
            .most_open = jobs.size(),
            .work = [&](std::size_t job, Report& own) { made[job] = jobs[job](own); },
            .finish =
                [&](std::size_t job, const JobOutcome& outcome) {
                  outcome.deliver(report);
                  std::ranges::move(made[job], std::back_inserter(sections));
                }},
           report);
  return sections;
}

// `jobs` and the motion database are quick. They go first, so that their faults are found before
// the clips are compressed.
std::vector<Section> compile_animation(const Scene& scene, const CompiledSkeleton& skeleton,
                                       const CompileOptions& options, const Accuracy& accuracy,
                                       std::vector<SectionJob> jobs, Cache* cache, Report& report) {
  if (scene.motion_database) {
    jobs.emplace_back(
        [&](Report& own) { return std::vector{compile_motion_database(scene, skeleton, own)}; });
  }
  for (const SceneClip& clip : scene.clips) {
    jobs.emplace_back([&](Report& own) {
      return std::vector{compile_clip(scene, clip, skeleton, accuracy, cache, own)};
    });
  }
  std::vector<Section> sections = run_section_jobs(jobs, thread_count(options.jobs), report);
  if (auto aliases = compile_aliases(scene.clips)) sections.push_back(*std::move(aliases));
  for (const SceneMask& mask : scene.masks) sections.push_back(compile_mask(mask, skeleton));
  if (scene.animator)
    std::ranges::move(compile_animator(*scene.animator, AnimatorLinks::of(scene, skeleton)),
                      std::back_inserter(sections));
  return sections;
}

std::vector<std::byte> checked_blob(std::vector<Section> sections, double metres_per_unit,
                                    const std::string& source) {
  std::vector<std::byte> blob = assemble_blob(std::move(sections), metres_per_unit);
  if (const auto asset = Asset::open(blob, {.verify_checksum = false}); !asset) {
    throw ImportError{{source},
                      std::string{"a blob cannot hold this scene: "} + asset.error().message()};
  }
  return blob;
}

}  // namespace

std::vector<std::byte> compile(const Scene& scene, const CompileOptions& options, Report& report) {
  return compile(scene, options, report, nullptr);
}

std::vector<std::byte> compile_clips(const Scene& scene, const CompileOptions& options,
                                     Report& report, const Skeleton& existing) {
  return compile_clips(scene, options, report, existing, nullptr);
}

std::vector<std::byte> compile(const Scene& scene, const CompileOptions& options, Report& report,
                               Cache* cache) {
  const CompiledSkeleton skeleton = checked_skeleton(scene, {}, report);
  const Accuracy accuracy = accuracy_for(scene, options);
  const auto meshes = [&](Report& own) {
    return compile_meshes(scene, skeleton, options, accuracy.tolerance, own);
  };
  std::vector<Section> sections =
      compile_animation(scene, skeleton, options, accuracy, {meshes}, cache, report);
  sections.push_back(skeleton.section);
  if (auto roles = compile_roles(skeleton)) sections.push_back(*std::move(roles));
  if (scene.figure) sections.push_back(compile_stated_figure(*scene.figure, skeleton));
  std::ranges::move(compile_springs(scene, skeleton), std::back_inserter(sections));
  if (scene.ik) sections.push_back(compile_ik(scene, skeleton));
  std::ranges::move(compile_textures(scene.textures), std::back_inserter(sections));
  return checked_blob(std::move(sections), scene.metres_per_unit, scene.source);
}

std::vector<std::byte> compile_clips(const Scene& scene, const CompileOptions& options,
                                     Report& report, const Skeleton& existing, Cache* cache) {
  const CompiledSkeleton skeleton = checked_skeleton(scene, existing, report);
  std::vector<Section> sections =
      compile_animation(scene, skeleton, options, accuracy_for(scene, options), {}, cache, report);
  sections.push_back({format::ClipSkeleton::kTag, skeleton.section.bytes});
  return checked_blob(std::move(sections), scene.metres_per_unit, scene.source);
}

std::string links_for_animator(const Scene& scene) {
  Report said_already;
  return pack(AnimatorLinks::of(scene, checked_skeleton(scene, {}, said_already)));
}

std::vector<std::byte> with_animator(const Asset& asset, std::string_view links,
                                     const SceneAnimator& animator) {
  const AnimatorLinks unpacked = unpack<AnimatorLinks>(links).value_or(AnimatorLinks{});
  std::vector<Section> sections = sections_of(data_of(asset));
  std::ranges::move(compile_animator(animator, unpacked), std::back_inserter(sections));
  return checked_blob(std::move(sections), data_of(asset).metres_per_unit, unpacked.source);
}

}  // namespace tendon::importers
