// MD5 gives a vertex one offset for each weight. Here that becomes one bind position with inverse
// bind matrices, which is the same thing as long as the offsets agree on where the vertex is.

#include <fmt/format.h>

#include <algorithm>
#include <glm/gtc/matrix_inverse.hpp>
#include <limits>
#include <map>

#include "md5/mesh.hpp"
#include "scene/transform.hpp"

namespace tendon::importers::md5 {
namespace {

struct BindPose {
  Hierarchy hierarchy{};
  std::vector<Trs> model{};  // By number in the file.

  [[nodiscard]] glm::dvec3 position(const Weight& weight) const {
    return model[weight.joint].translation + model[weight.joint].rotation * weight.offset;
  }
};

Trs relative_to(const Trs& parent, const Trs& child) {
  const glm::dquat undo = glm::conjugate(parent.rotation);
  return {undo * (child.translation - parent.translation), undo * child.rotation};
}

BindPose read_joints(Reader& in, std::size_t count, Report& report) {
  in.expect("joints");
  in.expect("{");
  BindPose bind;
  std::vector<JointName> listed;
  while (listed.size() < count) {
    listed.push_back(read_joint_name(in, count));
    bind.model.push_back({read_vector<3>(in), rotation_from(read_vector<3>(in))});
  }
  in.expect("}");
  bind.hierarchy = sort_joints(listed, in.text(), report);
  for (std::size_t i = 0; i < count; ++i) {
    const int parent = listed[i].parent;
    bind.hierarchy.joints[bind.hierarchy.joint_of[i]].rest =
        parent < 0 ? bind.model[i] : relative_to(bind.model[parent], bind.model[i]);
  }
  return bind;
}

void place_vertices(MeshBlock& block, const BindPose& bind) {
  SceneMesh& mesh = block.mesh;
  for (std::size_t i = 0; i < block.vertices.size(); ++i) {
    const std::span<const Weight> weights = block.weights_of(block.vertices[i]);
    glm::dvec3 position{0};
    for (const Weight& weight : weights) position += weight.bias * bind.position(weight);
    mesh.positions.emplace_back(position);
    if (mesh.normals.empty()) continue;
    const glm::quat turn{bind.model[std::ranges::max(weights, {}, &Weight::bias).joint].rotation};
    mesh.normals[i] = turn * mesh.normals[i];
    mesh.tangents[i] = {turn * glm::vec3{mesh.tangents[i]}, mesh.tangents[i].w};
  }
}

void bind_vertices(MeshBlock& block, const BindPose& bind) {
  SceneMesh& mesh = block.mesh;
  std::map<int, std::uint32_t> bindings;
  for (std::uint32_t vertex = 0; vertex < block.vertices.size(); ++vertex) {
    for (const Weight& weight : block.weights_of(block.vertices[vertex])) {
      const auto [entry, added] = bindings.try_emplace(weight.joint, bindings.size());
      if (added) {
        mesh.bindings.push_back({bind.hierarchy.joint_of[weight.joint],
                                 glm::affineInverse(to_matrix(bind.model[weight.joint]))});
      }
      const auto bias = static_cast<float>(weight.bias);
      if (bias > 0) mesh.influences.push_back({vertex, entry->second, bias});
    }
  }
}

double diagonal(std::span<const MeshBlock> blocks) {
  glm::dvec3 low{std::numeric_limits<double>::infinity()};
  glm::dvec3 high = -low;
  for (const MeshBlock& block : blocks) {
    for (const glm::dvec3 position : block.mesh.positions) {
      low = glm::min(low, position);
      high = glm::max(high, position);
    }
  }
  return glm::distance(low, high);
}

// The vertices at which some measure is over a limit.
struct Outliers {
  double limit = 0;
  std::size_t count = 0;
  double worst = 0;
  std::string_view token{};

  void add(const Vertex& vertex, double measure) {
    if (measure <= limit) return;
    ++count;
    if (measure > worst) token = vertex.token;
    worst = std::max(worst, measure);
  }
};

void check_weights(std::span<const MeshBlock> blocks, const BindPose& bind, const Text& text,
                   Report& report) {
  constexpr double kVisible = 0.01;
  Outliers unbalanced{.limit = kVisible};
  Outliers spread{.limit = kVisible * diagonal(blocks)};
  for (const MeshBlock& block : blocks) {
    for (const Vertex& vertex : block.vertices) {
      const std::span<const Weight> weights = block.weights_of(vertex);
      const glm::dvec3 main = bind.position(std::ranges::max(weights, {}, &Weight::bias));
      double sum = 0;
      double negative = 0;
      double gap = 0;
      for (const Weight& weight : weights) {
        sum += weight.bias;
        negative += std::max(-weight.bias, 0.0);
        gap += weight.bias * glm::distance(main, bind.position(weight));
      }
      unbalanced.add(vertex, std::max(std::abs(sum - 1), negative));
      spread.add(vertex, gap);
    }
  }
  if (unbalanced.count > 0) {
    report.warn(text.place(unbalanced.token),
                fmt::format("this vertex's weights are negative or do not add up to 1 ({} such in "
                            "the file); they were normalised, so it moves unlike in id's engine",
                            unbalanced.count));
  }
  if (spread.count > 0) {
    report.warn(
        text.place(spread.token),
        fmt::format("this vertex's weights disagree on its bind position by {:.3g} ({} such "
                    "in the file); their mean is used. Export the mesh in its bind pose",
                    spread.worst, spread.count));
  }
}

}  // namespace

Scene read_model(Reader& in, std::int64_t version, const Context& context) {
  const std::size_t joint_count = read_joint_count(in);
  in.expect("numMeshes");
  const std::size_t mesh_count = in.count("meshes", std::numeric_limits<int>::max(), 11);
  BindPose bind = read_joints(in, joint_count, context.report);

  std::vector<MeshBlock> blocks;
  for (std::size_t i = 0; i < mesh_count; ++i) {
    MeshBlock block = read_mesh_block(in, version, joint_count, context.report);
    if (block.mesh.indices.empty()) continue;
    place_vertices(block, bind);
    bind_vertices(block, bind);
    blocks.push_back(std::move(block));
  }
  check_weights(blocks, bind, in.text(), context.report);

  Scene scene{.joints = std::move(bind.hierarchy.joints)};
  std::vector<std::string_view> shaders;
  for (MeshBlock& block : blocks) {
    scene.meshes.push_back(std::move(block.mesh));
    shaders.push_back(block.shader);
  }
  load_shader_textures(scene, shaders, in.text(), context);
  return scene;
}

}  // namespace tendon::importers::md5
