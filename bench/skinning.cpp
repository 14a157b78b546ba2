// Skinning on the CPU. An item is a vertex with its normal.

#include "subject.hpp"

namespace tendon::bench {
namespace {

/// Skins every mesh. `output_from(first)` says where the vertices go, from that one on.
template <class Entry, class OutputFrom>
void skin_meshes(benchmark::State& state, const Subject& subject, const OutputFrom& output_from) {
  Pose pose{subject.skeleton};
  sample(subject.clip, 0, pose);
  std::vector<Matrix3x4> matrices(subject.skin.palette_size());
  build_palette(pose, subject.skin, matrices);
  std::vector<Entry> entries(matrices.size());
  if constexpr (std::is_same_v<Entry, DualQuaternion>) {
    to_dual_quaternions(matrices, entries);
  } else {
    entries = matrices;
  }
  std::vector<Mesh> meshes;
  while (meshes.size() < subject.asset.mesh_count())
    meshes.push_back(subject.asset.mesh(meshes.size()));
  measure(state, subject.vertex_count, [&] {
    std::size_t first = 0;
    for (const Mesh& mesh : meshes) {
      skin_vertices(mesh, entries, output_from(first));
      first += mesh.vertex_count();
    }
  });
}

template <class Entry, Normals Quality>
void skin_into_arrays(benchmark::State& state, const Subject& subject) {
  std::vector<glm::vec3> positions(subject.vertex_count);
  std::vector<glm::vec3> normals(subject.vertex_count);
  skin_meshes<Entry>(state, subject, [&](std::size_t first) {
    return SkinOutput{strided(std::span{positions}.subspan(first)),
                      strided(std::span{normals}.subspan(first)),
                      {},
                      Quality};
  });
}

void skin_interleaved(benchmark::State& state, const Subject& subject) {
  struct Vertex {
    glm::vec3 position;
    glm::vec3 normal;
    glm::vec2 uv;
  };
  std::vector<Vertex> vertices(subject.vertex_count);
  skin_meshes<Matrix3x4>(state, subject, [&](std::size_t first) {
    const std::span own = std::span{vertices}.subspan(first);
    return SkinOutput{strided(own, &Vertex::position), strided(own, &Vertex::normal)};
  });
}

}  // namespace

void add_skinning_benchmarks(const Subject& subject) {
  if (subject.vertex_count == 0) return;
  add("skin/linear", subject, skin_into_arrays<Matrix3x4, Normals::kFast>);
  add("skin/exact_normals", subject, skin_into_arrays<Matrix3x4, Normals::kExact>);
  add("skin/interleaved", subject, skin_interleaved);
  add("skin/dual", subject, skin_into_arrays<DualQuaternion, Normals::kFast>);
}

}  // namespace tendon::bench
