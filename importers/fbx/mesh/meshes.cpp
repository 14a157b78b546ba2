#include "fbx/mesh/meshes.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "fbx/mesh/geometry.hpp"
#include "fbx/mesh/materials.hpp"
#include "fbx/mesh/shapes.hpp"
#include "fbx/mesh/skin.hpp"
#include "tendon/limits.hpp"
#include "text/name_list.hpp"

namespace tendon::importers::fbx {
namespace {

/// One geometry, and the nodes that show it.
struct Shown {
  ObjectId geometry = kNoObject;
  std::vector<int> nodes{};
  std::vector<ShapeChannel> channels{};
};

// Hiding a group hides what is in it. Bones are hidden for their own sake, and hide nothing.
std::vector<bool> find_ever_visible(const Source& source) {
  const std::vector<Node>& nodes = source.nodes.all;
  std::vector<bool> visible;
  visible.reserve(nodes.size());
  for (const Node& node : nodes) {
    const auto shows = [&](const Take& take) {
      const Drive* drive = take.find(node.object, "Visibility");
      return drive != nullptr &&
             (drive->varies() || drive->at(take.frames.first, glm::dvec3{0}).x != 0);
    };
    const bool is_in_hidden_group = node.parent >= 0 && node.inherits_visibility &&
                                    !visible[node.parent] && !nodes[node.parent].is_bone;
    visible.push_back(!is_in_hidden_group &&
                      (node.is_visible || std::ranges::any_of(source.takes, shows)));
  }
  return visible;
}

class MeshExtractor {
 public:
  MeshExtractor(const Source& source, Scene& scene)
      : source_{source},
        document_{source.document},
        tree_{source.tree()},
        scene_{scene},
        materials_{source, scene} {}

  MeshNeeds extract(UniqueNames& channel_names) && {
    std::vector<Shown> meshes = choose_meshes();
    name_channels(meshes, channel_names);
    for (std::size_t i = 0; i < meshes.size(); ++i) {
      tree_.progress("meshes", i, meshes.size());
      add_geometry(meshes[i]);
    }
    warn_of(dual_quaternion_,
            "dual-quaternion skinning is not stored with a mesh; unless the game asks for it, "
            "these are skinned linearly");
    warn_of(intricate_, "concave faces with too many corners are cut badly; triangulate these");
    return std::move(needs_);
  }

 private:
  // Animators hide a character to see its controls, so its skins stay if all of them are hidden.
  std::vector<Shown> choose_meshes() {
    const std::vector<Node>& nodes = source_.nodes.all;
    const std::vector<bool> visible = find_ever_visible(source_);
    std::vector<ObjectId> geometries;
    std::vector<bool> skinned;
    bool shows_a_skin = false;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const ObjectId id = geometries.emplace_back(geometry_of(document_, nodes[i].object));
      skinned.push_back(id != kNoObject && !document_.sources(id, "Deformer", "Skin").empty());
      shows_a_skin = shows_a_skin || (skinned[i] && visible[i]);
    }
    std::vector<Shown> meshes;
    std::map<ObjectId, std::size_t> index_of;
    NameList hidden;
    for (int i = 0; i < std::ssize(nodes); ++i) {
      const ObjectId id = geometries[i];
      if (id == kNoObject) continue;
      if (!visible[i] && (shows_a_skin || !skinned[i])) {
        hidden.add(nodes[i].name);
        continue;
      }
      const auto [entry, fresh] = index_of.try_emplace(id, meshes.size());
      if (fresh) meshes.push_back({id, {}, find_shape_channels(source_, id)});
      meshes[entry->second].nodes.push_back(i);
    }
    warn_of(hidden, "hidden meshes are left out");
    return meshes;
  }

  // Each mesh has weights of its own, so a name that several share takes the mesh's as a prefix.
  void name_channels(std::span<Shown> meshes, UniqueNames& names) {
    std::map<std::string, int> uses;
    for (const Shown& shown : meshes) {
      for (const ShapeChannel& shape : shown.channels) ++uses[shape.channel.name];
    }
    for (Shown& shown : meshes) {
      for (ShapeChannel& shape : shown.channels) {
        std::string& name = shape.channel.name;
        if (name.empty() || uses[name] > 1) {
          name = fmt::format("{}.{}", name_of(shown), name.empty() ? "weight" : name);
        }
        name = names.take(name);
        needs_.channels.push_back(shape.channel);
      }
    }
  }

  void add_geometry(const Shown& shown) {
    const Record& record = *document_[shown.geometry].record;
    const std::string& name = name_of(shown);
    const Polygons polygons = read_polygons(
        tree_, record, name, materials_.uv_set_of(source_.nodes.all[shown.nodes.front()].object));
    const Skin skin = read_skin(source_, shown.geometry, polygons.points.size(), name);
    needs_.bind_pose.insert(skin.bind_pose.begin(), skin.bind_pose.end());
    if (skin.wants_dual_quaternions) dual_quaternion_.add(name);
    for (const int node : shown.nodes) add_instance(shown, node, polygons, skin);
  }

  void add_instance(const Shown& shown, int index, const Polygons& polygons, const Skin& skin) {
    const Node& node = source_.nodes.all[index];
    if (node.fault) throw UnsoundNumber{*node.fault};
    const Record& record = *document_[shown.geometry].record;
    spend(polygons.corners.size() + polygons.points.size() + skin.weights.size(), record);
    std::vector<Binding> bindings = skin.weights.empty() ? std::vector<Binding>{} : skin.bindings;
    bindings.push_back({index});
    for (Binding& binding : bindings) binding.joint_from_mesh *= node.geometric;

    MeshParts parts{polygons, true};
    const FaceLooks faces = materials_.looks_of(node.object, record, polygons);
    const auto material_of = [&](int look) { return materials_.material_for(faces.looks[look]); };
    if (!parts.add_faces(faces.of_face, material_of, is_mirrored(bindings.front(), skin))) {
      intricate_.add(node.name);
    }
    parts.bind(bindings, skin.weights.empty() ? std::vector<Influence>{}
                                              : with_unweighted_points(skin, polygons));
    for (const ShapeChannel& shape : shown.channels) {
      for (const ShapeTarget& target : read_targets(tree_, shape, polygons.points.size())) {
        spend(target.offsets.size() + faces.looks.size(), record);
        parts.add_morph(shape.channel.name, target.peak, target.offsets);
      }
    }
    for (SceneMesh& mesh : std::move(parts).take(node.name))
      scene_.meshes.push_back(std::move(mesh));
  }

  [[nodiscard]] bool is_mirrored(const Binding& binding, const Skin& skin) const {
    const auto bound = skin.bind_pose.find(binding.joint);
    const glm::dmat4& world =
        bound != skin.bind_pose.end() ? bound->second : source_.nodes.all[binding.joint].world;
    return glm::determinant(world * binding.joint_from_mesh) < 0;
  }

  // A point that has no weight follows the mesh's own node, whose binding comes after the skin's.
  static std::vector<Influence> with_unweighted_points(const Skin& skin, const Polygons& polygons) {
    std::vector<Influence> weights = skin.weights;
    std::vector<bool> weighted(polygons.points.size());
    for (const Influence& weight : weights) {
      if (weight.weight > 0) weighted[weight.vertex] = true;
    }
    const auto own = static_cast<std::uint32_t>(skin.bindings.size());
    for (std::uint32_t point = 0; point < weighted.size(); ++point) {
      if (!weighted[point]) weights.push_back({point, own, 1});
    }
    return weights;
  }

  // A small file can show one mesh many times.
  void spend(std::size_t elements, const Record& mesh) {
    elements_ += elements;
    if (elements_ > 4 * kMaxVertices) {
      tree_.fail(mesh.name, "the file's meshes and their instances are too large");
    }
  }

  [[nodiscard]] const std::string& name_of(const Shown& shown) const {
    return source_.nodes.all[shown.nodes.front()].name;
  }

  void warn_of(const NameList& meshes, std::string_view cause) const {
    if (!meshes.empty()) tree_.warn({}, fmt::format("{}: {}", cause, meshes.text()));
  }

  const Source& source_;
  const Document& document_;
  const Tree& tree_;
  Scene& scene_;
  Materials materials_;
  MeshNeeds needs_;
  NameList dual_quaternion_;
  NameList intricate_;
  std::size_t elements_ = 0;
};

}  // namespace

ObjectId geometry_of(const Document& document, ObjectId model) {
  if (document[model].record->find("Vertices") != nullptr) return model;
  const std::vector<ObjectId> geometries = document.sources(model, "Geometry", "Mesh");
  return geometries.empty() ? kNoObject : geometries.front();
}

MeshNeeds add_meshes(const Source& source, UniqueNames& channel_names, Scene& scene) {
  return MeshExtractor{source, scene}.extract(channel_names);
}

}  // namespace tendon::importers::fbx
