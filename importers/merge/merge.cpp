#include "merge/merge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <set>

#include "edits/convert.hpp"
#include "edits/rebind.hpp"
#include "images/texture.hpp"
#include "merge/containers.hpp"
#include "merge/repeated_meshes.hpp"
#include "scene/transform.hpp"
#include "text/name_list.hpp"
#include "text/names.hpp"

namespace tendon::importers {
namespace {

bool is_joint(int index) { return index >= 0; }

struct Differences {
  NameList respelled;
  NameList renamed;
  NameList reparented;
  NameList missing;
  NameList added;
  NameList dropped;
};

// For each joint, the nearest ancestor that has a partner.
std::vector<int> paired_ancestors(std::span<const SceneJoint> joints,
                                  std::span<const int> partners) {
  std::vector<int> ancestors;
  for (const SceneJoint& joint : joints) {
    const bool direct = joint.parent < 0 || is_joint(partners[joint.parent]);
    ancestors.push_back(direct ? joint.parent : ancestors[joint.parent]);
  }
  return ancestors;
}

// For each joint of `base`, whether it has no partner and is only the node of a mesh that it
// carries whole, such as a sword, or a group of those. Such a part rides on its parent, as it
// should.
std::vector<bool> find_unpaired_parts(const Scene& base, const Pairing& pairing) {
  std::vector<bool> is_part(base.joints.size());
  std::vector<bool> is_bone(base.joints.size());
  for (const SceneMesh& mesh : base.meshes) {
    for (const Binding& binding : mesh.bindings) {
      const bool is_own =
          mesh.bindings.size() == 1 && is_mesh_of_node(mesh, base.joints[binding.joint].name);
      (is_own ? is_part : is_bone)[binding.joint] = true;
    }
  }
  for (std::size_t joint = base.joints.size(); joint-- > 0;) {
    if (is_joint(pairing.source_of[joint])) is_bone[joint] = true;
    if (is_bone[joint]) is_part[joint] = false;
    const int parent = base.joints[joint].parent;
    if (parent >= 0 && is_bone[joint]) is_bone[parent] = true;
    if (parent >= 0 && is_part[joint]) is_part[parent] = true;
  }
  return is_part;
}

Differences compare(const Scene& base, const Scene& other, const Pairing& pairing) {
  Differences found;
  const std::vector<int> base_ancestors = paired_ancestors(base.joints, pairing.source_of);
  const std::vector<int> other_ancestors = paired_ancestors(other.joints, pairing.target_of);
  const std::vector<bool> base_containers = find_containers(base.joints, pairing.source_of);
  const std::vector<bool> other_containers = find_containers(other.joints, pairing.target_of);
  const std::vector<bool> parts = find_unpaired_parts(base, pairing);
  for (std::size_t joint = 0; joint < base.joints.size(); ++joint) {
    const std::string& there = base.joints[joint].name;
    const int partner = pairing.source_of[joint];
    if (partner < 0) {
      if (!other.clips.empty() && !base_containers[joint] && !parts[joint])
        found.missing.add(there);
      continue;
    }
    const std::string& here = other.joints[partner].name;
    if (here != there) {
      (bare_name(here) == bare_name(there) ? found.respelled : found.renamed).add(here, there);
    }
    if (!pairing.same(other_ancestors[partner], base_ancestors[joint])) found.reparented.add(here);
  }
  const std::vector<bool> bound = bound_joints(other);
  for (std::size_t joint = 0; joint < other.joints.size(); ++joint) {
    if (is_joint(pairing.target_of[joint]) || other_containers[joint]) continue;
    // A file of clips may keep the node of a skinned mesh, without the mesh.
    const auto is_its_mesh = [&](const SceneMesh& mesh) {
      return is_mesh_of_node(mesh, other.joints[joint].name);
    };
    if (!bound[joint] && std::ranges::any_of(base.meshes, is_its_mesh)) continue;
    (bound[joint] ? found.added : found.dropped).add(other.joints[joint].name);
  }
  return found;
}

void warn_of_differences(const Scene& base, const Scene& other, const Pairing& pairing,
                         bool order_matters, Report& report) {
  const std::size_t warnings_before = report.warnings.size();
  const auto warn = [&](const NameList& joints, std::string_view what, std::string_view outcome) {
    if (joints.empty()) return;
    report.warn({other.source},
                fmt::format("{} {}: {}; {}", what, base.source, joints.text(), outcome));
  };
  const Differences found = compare(base, other, pairing);
  const bool additive = std::ranges::any_of(other.clips, &SceneClip::additive);
  warn(found.respelled, "namespaces or case differ from", "paired by the rest of the name");
  warn(found.renamed, "joint names differ from", "paired by position");
  warn(found.reparented, "some joints have another parent in",
       additive ? "additive clips will move them differently" : "posed as in this file");
  warn(found.missing, "this file lacks joints of", "they stay at rest");
  warn(found.added, "some joints are not in", "added, because a mesh needs them");
  warn(found.dropped, "some joints are not in", "left out");
  if (order_matters && report.warnings.size() == warnings_before && !other.clips.empty() &&
      !std::ranges::is_sorted(pairing.source_of)) {
    report.warn({other.source},
                fmt::format("the joints are in another order in {}; paired by name", base.source));
  }
}

void warn_of_bone_lengths(const Scene& base, const Scene& other, const Pairing& pairing,
                          Report& report) {
  constexpr double kSimilar = 1.1;
  const double median = bone_length_ratio(base, other, pairing).value_or(1);
  if (median < kSimilar && median > 1 / kSimilar) return;
  report.warn({other.source},
              fmt::format("bones are {:.3g} times as long as in {}, so the figure "
                          "will be distorted; export both at the same scale, or pass --retarget",
                          median, base.source));
}

Pairing pair_joints(const Scene& base, const Scene& other) {
  Pairing pairing = pair_by_name(other.joints, base.joints);
  // A mesh that shares no name with the skeleton is a thing of its own, whatever its shape.
  if (other.meshes.empty() || std::ranges::any_of(pairing.source_of, is_joint)) {
    pair_by_position(other.joints, base.joints, pairing);
  }
  if (other.meshes.empty() && std::ranges::none_of(pairing.source_of, is_joint)) {
    throw ImportError{
        {other.source},
        fmt::format("this skeleton has no joint in common with that of {}, which "
                    "starts with \"{}\", not \"{}\"; pass --retarget, or import the two apart",
                    base.source, base.joints[0].name, other.joints[0].name)};
  }
  return pairing;
}

// Fits what the scene has already to a skeleton that has more joints at its end.
void extend_skeleton(Scene& scene, std::vector<SceneJoint> joints) {
  if (joints.size() == scene.joints.size()) return;
  Pairing pairing{scene.joints.size(), joints.size()};
  for (int joint = 0; joint < static_cast<int>(scene.joints.size()); ++joint)
    pairing.pair(joint, joint);
  rebind_clips(scene.clips, scene.joints, joints, pairing);
  rebind_masks(scene.masks, joints, pairing);
  scene.joints = std::move(joints);
}

void bind_to(Scene& base, Scene& other, bool order_matters, Report& report) {
  const bool units_known = base.metres_per_unit > 0 && other.metres_per_unit > 0;
  convert(other, base.up, units_known ? other.metres_per_unit / base.metres_per_unit : 1);
  if (other.joints.empty()) return;

  Pairing pairing = pair_joints(base, other);
  if (const NameList dropped = drop_mesh_versions(base, other, pairing); !dropped.empty()) {
    report.note(
        {other.source},
        fmt::format("an earlier file has these meshes in another version, and only one is kept: {}",
                    dropped.text()));
  }
  if (const std::size_t count = drop_repeated_meshes(base, other, pairing); count > 0) {
    report.note({other.source},
                fmt::format("{} of its meshes are in an earlier file, and are stored once", count));
  }
  match_containers(base, other, pairing);
  warn_of_differences(base, other, pairing, order_matters, report);
  warn_of_bone_lengths(base, other, pairing, report);
  std::vector<SceneJoint> joints = base.joints;
  adopt_joints(other.joints, bound_joints(other), joints, pairing);
  extend_skeleton(base, std::move(joints));
  rebind_clips(other.clips, other.joints, base.joints, pairing);
  rebind_masks(other.masks, base.joints, pairing);
  rebind_meshes(other.meshes, pairing);
}

void take_skeleton(Scene& base, const Scene& other) {
  if (other.joints.empty() && !base.source.empty()) return;
  base.source = other.source;
  base.up = other.up;
  base.figure = other.figure;
  base.metres_per_unit = other.metres_per_unit;
  extend_skeleton(base, other.joints);
}

template <class Named>
void append_new_names(std::vector<Named>& to, std::vector<Named>& from) {
  std::set<std::string> taken;
  for (const Named& item : to) taken.insert(item.name);
  for (Named& item : from) {
    if (!taken.contains(item.name)) to.push_back(std::move(item));
  }
}

}  // namespace

bool merge(Scene& base, Scene other, Report& report, bool order_matters) {
  const std::size_t mesh_count = other.meshes.size();
  if (base.joints.empty()) {
    take_skeleton(base, other);
  } else {
    bind_to(base, other, order_matters, report);
  }
  // The textures of repeated meshes go with them.
  std::vector<int> textures;
  for (SceneTexture& texture : other.textures) {
    const auto index = static_cast<int>(textures.size());
    const bool is_used = std::ranges::count(other.meshes, index, &SceneMesh::texture) > 0;
    textures.push_back(
        is_used || other.meshes.size() == mesh_count ? add_texture(base, std::move(texture)) : -1);
  }
  for (SceneMesh& mesh : other.meshes) {
    if (mesh.texture >= 0) mesh.texture = textures[mesh.texture];
    base.meshes.push_back(std::move(mesh));
  }
  std::ranges::move(other.clips, std::back_inserter(base.clips));
  append_new_names(base.channels, other.channels);
  append_new_names(base.masks, other.masks);
  if (base.animator && other.animator) {
    report.warn({other.source}, "an earlier file has an animator already; this one was left out");
  }
  if (base.motion_database && other.motion_database) {
    report.warn({other.source},
                "an earlier file has a motion database already; this one was left out");
  }
  if (base.ik && other.ik) {
    report.warn({other.source},
                "an earlier file has feet, gazes or hands already; these were left out");
  }
  if (!base.ik) base.ik = std::move(other.ik);
  if (!base.motion_database) base.motion_database = std::move(other.motion_database);
  if (!base.animator) base.animator = std::move(other.animator);
  return !other.meshes.empty();
}

}  // namespace tendon::importers
