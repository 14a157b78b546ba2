#include "compile/skin.hpp"

#include <fmt/format.h>

#include <limits>
#include <set>

#include "scene/transform.hpp"

namespace tendon::importers {
namespace {

/// A joint of the blob and an inverse bind matrix. Bindings with equal keys share an entry.
using EntryKey = std::pair<int, std::array<float, 12>>;

struct Entry {
  std::uint16_t index = 0;
  const Entry* stand_in = nullptr;
  glm::vec3 min{std::numeric_limits<float>::max()};
  glm::vec3 max{std::numeric_limits<float>::lowest()};

  void include(const Bounds& bounds) {
    min = glm::min(min, bounds.min);
    max = glm::max(max, bounds.max);
  }
};

using Palette = std::map<EntryKey, Entry>;

Entry& entry_for(Palette& palette, int joint, const glm::dmat4& joint_from_mesh) {
  EntryKey key{joint, {}};
  for (int i = 0; i < 12; ++i) key.second[i] = static_cast<float>(joint_from_mesh[i % 4][i / 4]);
  return palette[key];
}

// `peaks` are those of the channel's targets, and 0 for the mesh itself. Beyond the outermost, the
// last two targets carry on as they were.
void set_slopes(format::Morph& morph, const std::set<float>& peaks) {
  const auto peak = peaks.find(morph.peak);
  const auto after = std::next(peak);
  const float rise = peak == peaks.begin() ? 0 : 1 / (*peak - *std::prev(peak));
  const float fall = after == peaks.end() ? rise : 1 / (*peak - *after);
  morph.slopes = {std::min(peak == peaks.begin() ? fall : rise, kMaxMagnitude),
                  std::max(fall, -kMaxMagnitude)};
  morph.stops = {std::distance(peaks.begin(), peak) > 1, std::distance(after, peaks.end()) > 1};
}

// Where each vertex can be, for morph weights from 0 to 1.
std::vector<Bounds> vertex_ranges(const SceneMesh& mesh) {
  std::vector<Bounds> ranges;
  ranges.reserve(mesh.positions.size());
  for (const glm::vec3& position : mesh.positions) ranges.push_back({position, position});
  const std::vector<format::Morph> shapes = morph_shapes(mesh.morphs);
  for (std::size_t index = 0; index < shapes.size(); ++index) {
    const format::Morph& shape = shapes[index];
    const auto [least, most] = std::minmax(
        {0.0F, shape.weight_at(1), shape.weight_at(std::clamp(shape.peak, 0.0F, 1.0F))});
    for (const MorphDelta& delta : mesh.morphs[index].deltas) {
      ranges[delta.vertex].min += glm::min(delta.position * least, delta.position * most);
      ranges[delta.vertex].max += glm::max(delta.position * least, delta.position * most);
    }
  }
  return ranges;
}

/// Returns the entry of each binding that has weights, or that stands in for one that has.
std::vector<Entry*> add_mesh(Palette& palette, const SceneMesh& mesh,
                             std::span<const VertexWeights> weights, const Scene& scene,
                             const CompiledSkeleton& skeleton) {
  std::map<int, std::size_t> binding_of_joint;
  for (std::size_t i = 0; i < mesh.bindings.size(); ++i)
    binding_of_joint.emplace(mesh.bindings[i].joint, i);
  std::vector<Entry*> entries(mesh.bindings.size());
  const auto add = [&](std::size_t binding) {
    const auto& [joint, joint_from_mesh] = mesh.bindings[binding];
    return entries[binding] = &entry_for(palette, skeleton.id_of[joint], joint_from_mesh);
  };
  const auto add_with_ancestors = [&](std::size_t binding) {
    Entry* below = add(binding);
    for (int joint = mesh.bindings[binding].joint; (joint = scene.joints[joint].parent) >= 0;) {
      const auto above = binding_of_joint.find(joint);
      if (above == binding_of_joint.end()) continue;
      const bool known = entries[above->second] != nullptr;
      Entry* entry = add(above->second);
      if (below->stand_in == nullptr) below->stand_in = entry;
      if (known) break;
      below = entry;
    }
  };
  const std::vector<Bounds> ranges = vertex_ranges(mesh);
  for (std::size_t vertex = 0; vertex < weights.size(); ++vertex) {
    for (const std::size_t binding :
         std::span{weights[vertex].bindings}.first(weights[vertex].count())) {
      if (entries[binding] == nullptr) add_with_ancestors(binding);
      entries[binding]->include(ranges[vertex]);
    }
  }
  return entries;
}

void add_every_joint(Palette& palette, std::span<const SceneJoint> joints) {
  const std::vector<glm::dmat4> model = model_pose(joints, rest_pose(joints));
  std::vector<const Entry*> entries;
  for (int joint = 0; joint < std::ssize(joints); ++joint) {
    // A joint that is scaled to nothing has no inverse, and one that is too far has no float.
    const glm::dmat4 inverse = glm::inverse(model[joint]);
    double sum = 0;
    for (int i = 0; i < 16; ++i)
      sum += std::abs(inverse[i / 4][i % 4]) + std::abs(model[joint][i / 4][i % 4]);
    const bool usable = sum < kMaxMagnitude;
    Entry& entry = entry_for(palette, joint, usable ? inverse : glm::dmat4{1});
    const glm::vec3 position = usable ? glm::vec3{model[joint][3]} : glm::vec3{0};
    entry.include({position, position});
    if (usable && joints[joint].parent >= 0) entry.stand_in = entries[joints[joint].parent];
    entries.push_back(usable ? &entry : nullptr);
  }
}

format::Box box_of(const Entry& entry) {
  if (entry.min.x > entry.max.x) return {glm::vec3{0}, glm::vec3{-1}};
  // The margin covers the rounding of skinning.
  const float margin = 1e-6F * glm::length(glm::max(glm::abs(entry.min), glm::abs(entry.max)));
  return {glm::clamp((entry.min + entry.max) / 2.0F, -kMaxMagnitude, kMaxMagnitude),
          glm::min((entry.max - entry.min) / 2.0F + margin, kMaxMagnitude)};
}

Section write_section(const Palette& palette, const format::SkeletonKey& skeleton) {
  SectionWriter out;
  auto& skin = out.start<format::Skin>();
  skin.key = skeleton;
  const auto entries = out.allocate(skin.entries, palette.size());
  const auto matrices = out.allocate(skin.joint_from_mesh, palette.size(), 16);
  const auto boxes = out.allocate(skin.boxes, palette.size());
  std::vector<std::uint16_t> first_entries;
  for (const auto& [key, entry] : palette) {
    const auto joint = static_cast<std::uint16_t>(key.first);
    entries[entry.index] = {joint,
                            entry.stand_in != nullptr ? entry.stand_in->index : format::kNone};
    matrices[entry.index] = std::bit_cast<Matrix3x4>(key.second);
    boxes[entry.index] = box_of(entry);
    if (entry.stand_in == nullptr) skin.needed_joints = joint + 1;
    if (joint < first_entries.size()) skin.shares_joints = 1;
    first_entries.resize(joint + 1, entry.index);
  }
  first_entries.push_back(palette.size());
  out.write(skin.first_entries, first_entries);
  return out.finish();
}

}  // namespace

std::vector<format::Morph> morph_shapes(std::span<const SceneMorph> targets) {
  std::map<std::string_view, std::set<float>> peaks;
  for (const SceneMorph& target : targets)
    peaks[target.channel].insert({0.0F, static_cast<float>(target.peak)});
  std::vector<format::Morph> shapes(targets.size());
  for (std::size_t index = 0; index < targets.size(); ++index) {
    shapes[index].peak = static_cast<float>(targets[index].peak);
    set_slopes(shapes[index], peaks[targets[index].channel]);
  }
  return shapes;
}

CompiledSkin compile_skin(const Scene& scene, std::span<const std::vector<VertexWeights>> weights,
                          const CompiledSkeleton& skeleton) {
  Palette palette;
  std::vector<std::vector<Entry*>> entries;
  for (std::size_t mesh = 0; mesh < scene.meshes.size(); ++mesh) {
    entries.push_back(add_mesh(palette, scene.meshes[mesh], weights[mesh], scene, skeleton));
  }
  if (palette.empty()) add_every_joint(palette, skeleton.joints);
  if (palette.size() >= format::kNone) {
    throw ImportError{{scene.source},
                      fmt::format("the meshes have {} different bindings; the limit is {}",
                                  palette.size(), format::kNone - 1)};
  }

  CompiledSkin skin;
  for (auto& [key, entry] : palette) entry.index = skin.palette_size++;
  skin.section = write_section(palette, skeleton.key);
  for (const std::vector<Entry*>& mesh : entries) {
    std::vector<std::uint16_t>& indices = skin.entries.emplace_back();
    for (const Entry* entry : mesh)
      indices.push_back(entry != nullptr ? entry->index : format::kNone);
  }
  return skin;
}

}  // namespace tendon::importers
