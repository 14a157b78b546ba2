#include "compile/weights.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "blob/format.hpp"
#include "scene/transform.hpp"

namespace tendon::importers {
namespace {

using Run = std::span<const Influence>;  // One vertex's, heaviest first.

double total_weight(Run run) {
  double total = 0;
  for (const Influence& influence : run) total += influence.weight;
  return total;
}

std::vector<Influence> merged_influences(std::vector<Influence> influences) {
  std::ranges::stable_sort(influences, {}, [](const Influence& i) {
    return std::pair{i.vertex, i.binding};
  });
  std::vector<Influence> merged;
  for (const Influence& next : influences) {
    const bool same = !merged.empty() && merged.back().vertex == next.vertex &&
                      merged.back().binding == next.binding;
    same ? void(merged.back().weight += next.weight) : merged.push_back(next);
  }
  return merged;
}

VertexWeights quantise(Run run) {
  VertexWeights vertex;
  const double total = total_weight(run);
  int left = format::kFullWeight;
  for (std::size_t i = run.size(); i-- > 1;) {
    vertex.bindings[i] = run[i].binding;
    vertex.weights[i] = static_cast<std::uint16_t>(run[i].weight / total * format::kFullWeight);
    left -= vertex.weights[i];
  }
  vertex.bindings[0] = run.empty() ? 0 : run[0].binding;
  vertex.weights[0] = left;
  // Dual quaternions blend about the heaviest. A tie would let the CPU and a shader choose apart.
  if (vertex.weights[0] == vertex.weights[1]) {
    --vertex.weights[vertex.count() - 1];
    ++vertex.weights[0];
  }
  return vertex;
}

glm::dvec4 skinned(const SceneMesh& mesh, Run run, std::span<const glm::dmat4> model) {
  glm::dvec4 sum{0};
  for (const auto& [vertex, binding, weight] : run) {
    const auto& [joint, joint_from_mesh] = mesh.bindings[binding];
    sum +=
        model[joint] * (joint_from_mesh * glm::dvec4{mesh.positions[vertex], 1}) * double{weight};
  }
  return sum / total_weight(run);
}

double cost_of_cut(const SceneMesh& mesh, const Scene& scene, std::span<const Run> cut) {
  constexpr int kPoses = 8;
  double furthest = 0;
  for (const SceneClip& clip : scene.clips) {
    for (int pose = 0; pose < kPoses && !clip.additive; ++pose) {
      const double seconds = clip.motion.frames.back() * pose / (kPoses - 1);
      const auto model = model_pose(scene.joints, local_pose(scene.joints, clip, seconds));
      for (const Run run : cut) {
        furthest =
            std::max(furthest, glm::distance(skinned(mesh, run, model),
                                             skinned(mesh, run.first(kMaxInfluences), model)));
      }
    }
  }
  return furthest;
}

// About as far as two joints can take one of the mesh's vertices apart, in model space.
double span_of(const SceneMesh& mesh, const Scene& scene) {
  const auto& [joint, joint_from_mesh] = mesh.bindings.front();
  const glm::dmat3 to_model{model_pose(scene.joints, rest_pose(scene.joints))[joint] *
                            joint_from_mesh};
  double span = 0;
  for (const glm::vec3& position : mesh.positions) {
    span = std::max(span, glm::length(to_model * glm::dvec3{position - mesh.positions.front()}));
  }
  return span;
}

void report_cut(const SceneMesh& mesh, const Scene& scene, std::span<const Run> cut,
                double tolerance, Report& report) {
  double share = 0;
  for (const Run run : cut)
    share = std::max(share, total_weight(run.subspan(kMaxInfluences)) / total_weight(run));
  std::string message = fmt::format(
      "mesh \"{}\": {} vertices have more than {} weights; dropping the lightest loses up to "
      "{:.2g}% of a vertex's weight",
      mesh.name, cut.size(), kMaxInfluences, share * 100);
  const double cost_in_any_pose = share * span_of(mesh, scene);
  const double cost = scene.clips.empty() ? cost_in_any_pose : cost_of_cut(mesh, scene, cut);
  if (!scene.clips.empty()) {
    message += fmt::format(" and moves it by up to {:.2g} in poses sampled from the clips", cost);
  }
  if (cost > tolerance) {
    report.warn({scene.source}, message);
  } else if (cost_in_any_pose > tolerance) {
    report.note({scene.source}, message);
  }
}

}  // namespace

std::size_t VertexWeights::count() const { return std::ranges::find(weights, 0) - weights.begin(); }

std::vector<VertexWeights> vertex_weights(const SceneMesh& mesh, const Scene& scene,
                                          double tolerance, Report& report) {
  std::vector<Influence> influences = merged_influences(mesh.influences);
  if (std::ranges::any_of(influences, [](const Influence& i) { return i.weight < -1e-4F; })) {
    report.warn({scene.source},
                fmt::format("mesh \"{}\": negative weights were dropped", mesh.name));
  }
  std::erase_if(influences, [](const Influence& influence) { return influence.weight <= 0; });
  std::ranges::sort(influences, {}, [](const Influence& i) {
    return std::tuple{i.vertex, -i.weight, i.binding};
  });

  std::vector<VertexWeights> vertices(mesh.positions.size(), quantise({}));
  std::vector<Run> cut;
  for (auto first = influences.begin(); first != influences.end();) {
    const auto end = std::find_if(first, influences.end(),
                                  [&](const Influence& i) { return i.vertex != first->vertex; });
    const Run run{first, end};
    if (run.size() > kMaxInfluences) cut.push_back(run);
    vertices[first->vertex] = quantise(run.first(std::min(run.size(), kMaxInfluences)));
    first = end;
  }
  if (!cut.empty()) report_cut(mesh, scene, cut, tolerance, report);
  return vertices;
}

}  // namespace tendon::importers
