// A skin has a cluster for each joint, with that joint's weights and two matrices. `Transform` is
// from the mesh to the joint as they were bound, and `TransformLink` from the joint to the world.

#include "fbx/mesh/skin.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <glm/gtc/type_ptr.hpp>

#include "fbx/tree/arrays.hpp"

namespace tendon::importers::fbx {
namespace {

std::optional<glm::dmat4> read_matrix(const Tree& tree, const Record& record) {
  constexpr std::size_t kSize = 16;
  const std::vector<double> numbers = read_reals(tree, record);
  if (numbers.empty()) return std::nullopt;
  if (numbers.size() != kSize) {
    tree.fail(record.name, fmt::format("the matrix {} has {} numbers instead of {}",
                                       describe(record.name), numbers.size(), kSize));
  }
  return glm::make_mat4(numbers.data());
}

// Where a node was at binding decides only the rest pose, for which its own values will do.
std::optional<glm::dmat4> read_bind_matrix(const Tree& tree, const Record& record) {
  try {
    return read_matrix(tree, record);
  } catch (const UnsoundNumber&) {
    return std::nullopt;
  }
}

bool wants_dual_quaternions(const Tree& tree, const Record& skin) {
  const std::string_view type = string_of(tree, skin["SkinningType"]);
  if (type != "Blend") return type == "DualQuaternion";
  return std::ranges::any_of(read_any_reals(tree, skin["BlendWeights"]),
                             [](double weight) { return weight > 0; });
}

class SkinReader {
 public:
  SkinReader(const Source& source, std::size_t point_count, std::string_view name)
      : source_{source}, tree_{source.tree()}, point_count_{point_count}, name_{name} {}

  Skin read(ObjectId deformer) && {
    const Document& document = source_.document;
    skin_.wants_dual_quaternions = wants_dual_quaternions(tree_, *document[deformer].record);
    for (const ObjectId cluster : document.sources(deformer, "Deformer", "Cluster")) {
      const std::vector<ObjectId> models = document.sources(cluster, "Model");
      read_cluster(*document[cluster].record,
                   models.empty() ? -1 : source_.nodes.of_object[models.front()]);
    }
    const auto warn_of = [&](std::size_t count, std::string_view cause) {
      if (count == 0) return;
      tree_.warn(document[deformer].where(),
                 fmt::format("the skin of \"{}\" has {} weights {}; they are left out", name_,
                             count, cause));
    };
    warn_of(without_joint_, "for joints that are not in the file");
    warn_of(without_point_, "for vertices that do not exist");
    return std::move(skin_);
  }

 private:
  void read_cluster(const Record& cluster, int node) {
    const std::vector<std::int64_t> points = read_integers(tree_, cluster["Indexes"]);
    const std::vector<double> weights = read_reals(tree_, cluster["Weights"]);
    if (points.size() != weights.size()) {
      tree_.fail(cluster.name, fmt::format("a cluster of \"{}\" has {} vertices but {} weights",
                                           name_, points.size(), weights.size()));
    }
    if (node < 0) {
      without_joint_ += weights.size() - static_cast<std::size_t>(std::ranges::count(weights, 0.0));
      return;
    }
    const std::optional<glm::dmat4> bound =
        (points.empty() ? read_bind_matrix : read_matrix)(tree_, cluster["TransformLink"]);
    skin_.bind_pose.try_emplace(node, bound.value_or(source_.nodes.all[node].world));
    if (points.empty()) return;
    const std::optional<glm::dmat4> joint_from_mesh = read_matrix(tree_, cluster["Transform"]);
    if (!joint_from_mesh) {
      tree_.fail(cluster.name,
                 fmt::format("the cluster that binds \"{}\" to \"{}\" has no Transform", name_,
                             source_.nodes.all[node].name));
    }
    const auto binding = static_cast<std::uint32_t>(skin_.bindings.size());
    skin_.bindings.push_back({node, *joint_from_mesh});
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (weights[i] == 0) continue;
      if (static_cast<std::uint64_t>(points[i]) >= point_count_) {
        ++without_point_;
        continue;
      }
      skin_.weights.push_back(
          {static_cast<std::uint32_t>(points[i]), binding, static_cast<float>(weights[i])});
    }
  }

  const Source& source_;
  const Tree& tree_;
  std::size_t point_count_;
  std::string_view name_;
  Skin skin_;
  std::size_t without_joint_ = 0;
  std::size_t without_point_ = 0;
};

}  // namespace

Skin read_skin(const Source& source, ObjectId geometry, std::size_t point_count,
               std::string_view name) {
  const std::vector<ObjectId> skins = source.document.sources(geometry, "Deformer", "Skin");
  if (skins.empty()) return {};
  if (skins.size() > 1) {
    source.tree().warn(
        source.document[skins[1]].where(),
        fmt::format("the mesh \"{}\" has {} skins; only the first is used", name, skins.size()));
  }
  return SkinReader{source, point_count, name}.read(skins.front());
}

void complete_bind_pose(const Source& source, BindPose& bind_pose) {
  const Document& document = source.document;
  for (ObjectId id = 0; id < document.size(); ++id) {
    if (!document[id].is("Pose", "BindPose")) continue;
    for (const Record& entry : *document[id].record) {
      Values reference{source.tree(), entry["Node"]};
      const ObjectId model = reference.empty() ? kNoObject : document.read_reference(reference);
      const int node = model == kNoObject ? -1 : source.nodes.of_object[model];
      if (node < 0 || bind_pose.contains(node)) continue;
      if (const auto matrix = read_bind_matrix(source.tree(), entry["Matrix"]))
        bind_pose[node] = *matrix;
    }
  }
}

}  // namespace tendon::importers::fbx
