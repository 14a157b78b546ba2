#include <cstring>

#include "blob/pose_layout.hpp"
#include "compile/animator.hpp"
#include "compile/curves.hpp"
#include "compile/ik.hpp"
#include "compile/labels.hpp"
#include "compile/matching/database.hpp"
#include "compile/outline.hpp"
#include "compile/skeleton.hpp"
#include "compile/springs.hpp"
#include "compile/stated_figure.hpp"
#include "compile/textures.hpp"
#include "core/access.hpp"
#include "kernels/decode.hpp"
#include "scene/transform.hpp"
#include "tendon/importers/compile.hpp"

namespace tendon::importers {
namespace {

Trs to_doubles(const Transform& transform) {
  return {transform.translation, glm::dquat{transform.rotation}, transform.scale};
}

std::vector<SceneJoint> read_joints(const Skeleton& skeleton) {
  std::vector<SceneJoint> joints(skeleton.joint_count());
  for (JointId id = 0; id < joints.size(); ++id) {
    const auto parent = skeleton.parent(id);
    joints[skeleton.source_index(id)] = {
        std::string{skeleton.joint_name(id)},
        parent ? static_cast<int>(skeleton.source_index(*parent)) : -1,
        to_doubles(skeleton.rest(id))};
  }
  return joints;
}

/// What decoding needs of a skeleton. The clips of an asset share it.
struct Layout {
  std::vector<float> rest;
  std::vector<format::Joint> joints;
};

/// Decodes on demand, from a copy of a clip's section: what is still takes no room in a blob, so a
/// small one can stand for terabytes of poses.
class Decoder {
 public:
  Decoder(const format::Clip& clip, std::size_t bytes, std::shared_ptr<const Layout> layout)
      : words_((bytes + format::kTailPadding + 7) / 8), layout_{std::move(layout)} {
    std::memcpy(words_.data(), &clip, bytes);
  }

  [[nodiscard]] double seconds_of(std::uint32_t frame) const {
    if (frame == 0) return 0;
    return clip().times.count > 0 ? clip().times[frame] : frame / clip().frames_per_second;
  }

  void pose_at(double seconds, std::span<Trs> pose) const {
    const std::uint32_t frame = frame_at(seconds);
    decode(frame, pose);
    const double start = seconds_of(frame);
    if (frame + 1 == clip().frame_count || seconds <= start) return;
    const double amount = (seconds - start) / (seconds_of(frame + 1) - start);
    std::vector<Trs> next(pose.size());
    decode(frame + 1, next);
    for (std::size_t joint = 0; joint < pose.size(); ++joint)
      pose[joint] = interpolate(pose[joint], next[joint], amount);
  }

 private:
  [[nodiscard]] const format::Clip& clip() const {
    return *reinterpret_cast<const format::Clip*>(words_.data());
  }

  // The last that is not after the time.
  [[nodiscard]] std::uint32_t frame_at(double seconds) const {
    std::uint32_t frame = 0;
    for (std::uint32_t step = std::bit_floor(clip().frame_count); step > 0; step /= 2) {
      if (frame + step < clip().frame_count && seconds_of(frame + step) <= seconds) frame += step;
    }
    return frame;
  }

  void decode(std::uint32_t frame, std::span<Trs> pose) const {
    std::vector<float> rows(layout_->rest.size());
    kernels::decode(clip(), {frame, frame, 0},
                    {layout_->rest.data(), 0, layout_->joints.size(), rows.data()});
    for (std::size_t id = 0; id < layout_->joints.size(); ++id)
      pose[layout_->joints[id].source_index] = to_doubles(read_joint(rows.data(), id));
  }

  std::vector<std::uint64_t> words_;
  std::shared_ptr<const Layout> layout_;
};

Motion read_motion(const Asset& asset, std::size_t index, std::shared_ptr<const Layout> layout) {
  const format::Clip& clip = data_of(asset.clip(index));
  const std::size_t bytes = format::sections_tagged(data_of(asset), format::Clip::kTag)[index].size;
  const auto decoder = std::make_shared<const Decoder>(clip, bytes, std::move(layout));
  Motion motion{.pose_at = [decoder](double seconds, std::span<Trs> pose) {
    decoder->pose_at(seconds, pose);
  }};
  for (std::uint32_t frame = 1; frame < clip.frame_count; ++frame) {
    const double seconds = decoder->seconds_of(frame);
    (seconds > motion.frames.back() ? motion.frames : motion.steps).push_back(seconds);
  }
  return motion;
}

SceneEvent read_event(const Event& event) {
  return {event.seconds, std::string{event.name}, event.duration, event.value};
}

SceneClip read_clip(const Clip& view, Motion motion, std::span<const SceneChannel> channels) {
  SceneClip clip{std::string{view.name()}, std::move(motion), read_curves(data_of(view), channels)};
  for (std::size_t i = 0; i < view.event_count(); ++i)
    clip.events.push_back(read_event(view.event(i)));
  for (std::size_t i = 0; i < view.marker_count(); ++i)
    clip.markers.push_back(read_event(view.marker(i)));
  for (const RootKey& key : view.root_keys())
    clip.root_motion.push_back({key.seconds, key.translation, key.yaw});
  clip.wrap = view.wrap();
  clip.additive = view.is_additive();
  clip.in_model_space = view.is_additive_in_model_space();
  return clip;
}

void read_weights(const Mesh& view, const Skin& skin, const Skeleton& skeleton, SceneMesh& mesh) {
  std::map<std::size_t, std::uint32_t> binding_of_entry;
  for (const auto& [entries, weights] : {view.influences(), view.extra_influences()}) {
    for (std::uint32_t vertex = 0; vertex < entries.size(); ++vertex) {
      for (int i = 0; i < 4 && weights[vertex][i] > 0; ++i) {
        const std::size_t entry = entries[vertex][i];
        const auto [found, is_new] = binding_of_entry.emplace(entry, mesh.bindings.size());
        if (is_new) {
          mesh.bindings.push_back({static_cast<int>(skeleton.source_index(skin.joint(entry))),
                                   glm::dmat4{to_mat4(skin.joint_from_mesh(entry))}});
        }
        mesh.influences.push_back(
            {vertex, found->second, static_cast<float>(weights[vertex][i]) / format::kFullWeight});
      }
    }
  }
  if (mesh.bindings.empty()) mesh.bindings.emplace_back();
}

SceneMesh read_mesh(const Mesh& view, const Asset& asset, std::span<const SceneChannel> channels) {
  const auto copy = [](auto values) { return std::vector(values.begin(), values.end()); };
  SceneMesh mesh{std::string{view.name()}, copy(view.positions()), copy(view.normals()),
                 copy(view.tangents()), copy(view.uvs())};
  for (const glm::u8vec4& color : view.colors()) mesh.colors.push_back(glm::vec4{color} / 255.0F);
  mesh.indices = copy(view.indices());
  read_weights(view, asset.skin(), asset.skeleton(), mesh);
  for (std::size_t index = 0; index < view.morph_count(); ++index) {
    const MorphTarget target = view.morph(index);
    mesh.morphs.push_back({channels[target.channel].name, target.peak});
    for (std::size_t i = 0; i < target.vertices.size(); ++i) {
      mesh.morphs.back().deltas.push_back(
          {target.vertices[i], target.position_offsets[i], target.normal_offsets[i]});
    }
  }
  const Material material = view.material();
  mesh.material = material.name;
  mesh.base_color = material.base_color;
  mesh.texture = material.texture ? static_cast<int>(*material.texture) : -1;
  mesh.alpha_mode = material.alpha_mode;
  mesh.alpha_cutoff = material.alpha_cutoff;
  mesh.double_sided = material.double_sided;
  mesh.sampler = material.sampler;
  mesh.second_uvs = copy(view.second_uvs());
  mesh.source_vertices = copy(view.source_vertices());
  return mesh;
}

SceneMask read_mask(const Mask& stored, const Skeleton& skeleton) {
  SceneMask mask{std::string{stored.name}, std::vector<float>(skeleton.joint_count())};
  for (JointId id = 0; id < mask.weights.size(); ++id)
    mask.weights[skeleton.source_index(id)] = stored.weights[id];
  for (ChannelId id = 0; mask.weights.size() + id < stored.weights.size(); ++id) {
    mask.channels.push_back(
        {std::string{skeleton.channel_name(id)}, stored.weights[mask.weights.size() + id]});
  }
  return mask;
}

}  // namespace

Scene read_outline(const Asset& asset) {
  if (!asset.skeleton()) return {};
  Scene scene{.joints = read_joints(asset.skeleton()),
              .animator = read_animator(asset),
              .motion_database = read_motion_database(asset)};
  read_springs(asset, scene);
  return scene;
}

Scene decompile(const Asset& asset) {
  const Skeleton skeleton = asset.skeleton();
  Scene scene{.up = skeleton.up(),
              .metres_per_unit = asset.metres_per_unit(),
              .joints = read_joints(skeleton)};
  // Compiled again, the skeleton must have the same order, or its hash would change.
  if (const std::vector<int> order = joint_order(skeleton); order != joint_order(scene)) {
    for (std::size_t id = 0; id < order.size(); ++id)
      scene.joints[order[id]].priority = static_cast<int>(order.size() - id);
  }
  for (ChannelId id = 0; id < skeleton.channel_count(); ++id) {
    scene.channels.push_back({std::string{skeleton.channel_name(id)}, skeleton.channel_rest(id)});
  }
  const format::Skeleton& stored = data_of(skeleton);
  const auto layout = std::make_shared<const Layout>(Layout{
      {stored.rest.begin(), stored.rest.end()}, {stored.joints.begin(), stored.joints.end()}});
  for (std::size_t i = 0; i < asset.clip_count(); ++i)
    scene.clips.push_back(read_clip(asset.clip(i), read_motion(asset, i, layout), scene.channels));
  for (std::size_t i = 0; i < asset.mesh_count(); ++i)
    scene.meshes.push_back(read_mesh(asset.mesh(i), asset, scene.channels));
  scene.textures = read_textures(asset);
  for (std::size_t i = 0; i < asset.mask_count(); ++i)
    scene.masks.push_back(read_mask(asset.mask(i), skeleton));
  read_labels(asset, scene);
  read_springs(asset, scene);
  scene.ik = read_ik(asset);
  scene.figure = read_stated_figure(asset);
  scene.animator = read_animator(asset);
  scene.motion_database = read_motion_database(asset);
  return scene;
}

}  // namespace tendon::importers
