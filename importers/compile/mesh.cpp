#include "compile/mesh.hpp"

#ifdef TENDON_USES_MESHOPTIMIZER
#include <meshoptimizer.h>
#endif

#include "compile/skin.hpp"
#include "scene/geometry.hpp"

namespace tendon::importers {
namespace {

using format::kLanes;

/// A mesh on its way out, with its vertices in a new order.
struct MeshJob {
  SectionWriter& out;
  format::Mesh& mesh;
  std::span<const VertexWeights> weights;
  std::span<const std::uint16_t> entries;  // Of each binding.
  std::vector<std::uint32_t> old_of{};
  std::vector<std::uint32_t> new_of{};
};

// Vertices that use the same entries become neighbours, so that a block of 16 uses few.
void sort_vertices(MeshJob& job) {
  std::vector<std::pair<std::array<std::uint16_t, kMaxInfluences>, std::uint32_t>> keys(
      job.weights.size());
  for (std::uint32_t vertex = 0; vertex < keys.size(); ++vertex) {
    auto& [used, index] = keys[vertex];
    const VertexWeights& weights = job.weights[vertex];
    for (std::size_t i = 0; i < weights.count(); ++i)
      used[i] = job.entries[weights.bindings[i]] + 1;
    std::ranges::sort(used, std::greater{});
    index = vertex;
  }
  std::ranges::sort(keys);
  job.new_of.resize(keys.size());
  for (const auto& [used, vertex] : keys) {
    job.new_of[vertex] = job.old_of.size();
    job.old_of.push_back(vertex);
  }
}

template <class Stored, class Source, class Convert = std::identity>
void write_attribute(MeshJob& job, format::Array<Stored>& array, std::span<const Source> values,
                     Convert convert = {}) {
  const std::span<Stored> stored = job.out.allocate(array, values.size(), 64);
  for (std::size_t vertex = 0; vertex < stored.size(); ++vertex)
    stored[vertex] = convert(values[job.old_of[vertex]]);
}

glm::vec3 unit(const glm::vec3& vector) {
  const float length = glm::length(vector);
  return length > 1e-15F ? vector / length : glm::vec3{0, 0, 1};
}

void write_attributes(MeshJob& job, const SceneMesh& source) {
  write_attribute(job, job.mesh.positions, std::span{source.positions});
  write_attribute(job, job.mesh.normals, std::span{source.normals}, unit);
  write_attribute(job, job.mesh.tangents, std::span{source.tangents}, [](const glm::vec4& tangent) {
    return glm::vec4{unit(tangent), tangent.w < 0 ? -1 : 1};
  });
  write_attribute(job, job.mesh.uvs, std::span{source.uvs});
  write_attribute(job, job.mesh.colors, std::span{source.colors}, [](const glm::vec4& color) {
    return glm::u8vec4{glm::round(glm::clamp(color, 0.0F, 1.0F) * 255.0F)};
  });
}

void write_influences(MeshJob& job, std::size_t set) {
  const std::size_t first = set * 4;
  const auto reaches = [&](const VertexWeights& vertex) { return vertex.weights[first] > 0; };
  const auto vertices =
      job.weights.first(std::ranges::any_of(job.weights, reaches) ? job.weights.size() : 0);
  write_attribute(
      job, job.mesh.influences[set].entries, vertices, [&](const VertexWeights& vertex) {
        glm::u16vec4 entries;
        for (int i = 0; i < 4; ++i)
          entries[i] = job.entries[vertex.bindings[vertex.weights[first + i] > 0 ? first + i : 0]];
        return entries;
      });
  write_attribute(job, job.mesh.influences[set].weights, vertices,
                  [&](const VertexWeights& vertex) {
                    const std::uint16_t* weights = &vertex.weights[first];
                    return glm::u16vec4{weights[0], weights[1], weights[2], weights[3]};
                  });
}

void write_weight_rows(MeshJob& job) {
  std::vector<std::uint32_t> first_rows{0};
  std::vector<std::uint16_t> entries;
  std::vector<std::array<std::uint16_t, kLanes>> rows;
  for (std::size_t first = 0; first < job.old_of.size(); first += kLanes) {
    for (std::size_t lane = 0; lane < std::min(kLanes, job.old_of.size() - first); ++lane) {
      const VertexWeights& vertex = job.weights[job.old_of[first + lane]];
      for (std::size_t i = 0; i < vertex.count(); ++i) {
        const std::uint16_t entry = job.entries[vertex.bindings[i]];
        const std::size_t row =
            std::find(entries.begin() + first_rows.back(), entries.end(), entry) - entries.begin();
        if (row == entries.size()) entries.push_back(entry);
        rows.resize(entries.size());
        rows[row][lane] += vertex.weights[i];
      }
    }
    first_rows.push_back(entries.size());
  }
  job.out.write(job.mesh.first_rows, first_rows);
  job.out.write(job.mesh.row_entries, entries);
  job.out.write(job.mesh.row_weights, rows, 64);
}

void write_indices(MeshJob& job, std::vector<std::uint32_t> indices) {
  for (std::uint32_t& index : indices) index = job.new_of[index];
#ifdef TENDON_USES_MESHOPTIMIZER
  meshopt_optimizeVertexCache(indices.data(), indices.data(), indices.size(), job.new_of.size());
#endif
  job.out.write(job.mesh.indices, indices);
}

void write_morphs(MeshJob& job, std::span<const SceneMorph> sources,
                  const CompiledSkeleton& skeleton) {
  const std::vector<format::Morph> shapes = morph_shapes(sources);
  const std::span<format::Morph> morphs = job.out.allocate(job.mesh.morphs, sources.size());
  for (std::size_t index = 0; index < sources.size(); ++index) {
    format::Morph& morph = morphs[index] = shapes[index];
    morph.channel = skeleton.channel_ids.at(sources[index].channel);

    std::vector<MorphDelta> deltas = sources[index].deltas;
    for (MorphDelta& delta : deltas) delta.vertex = job.new_of[delta.vertex];
    std::ranges::stable_sort(deltas, {}, &MorphDelta::vertex);
    std::ranges::transform(deltas, job.out.allocate(morph.vertices, deltas.size()).begin(),
                           &MorphDelta::vertex);
    std::ranges::transform(deltas, job.out.allocate(morph.position_offsets, deltas.size()).begin(),
                           &MorphDelta::position);
    std::ranges::transform(deltas, job.out.allocate(morph.normal_offsets, deltas.size()).begin(),
                           &MorphDelta::normal);
  }
}

bool needs_extras(const SceneMesh& mesh, const CompileOptions& options) {
  return options.vertex_map || mesh.alpha_mode != AlphaMode::kOpaque || mesh.double_sided ||
         mesh.alpha_cutoff != Material{}.alpha_cutoff || !mesh.second_uvs.empty();
}

Section compile_extras(const SceneMesh& source, std::size_t owner,
                       std::span<const std::uint32_t> old_of, const CompileOptions& options) {
  SectionWriter out;
  auto& extras = out.start<format::MeshExtras>();
  extras.owner = owner;
  extras.alpha_mode = source.alpha_mode;
  extras.double_sided = source.double_sided ? 1 : 0;
  extras.alpha_cutoff = source.alpha_cutoff;
  std::vector<glm::vec2> second_uvs;
  std::vector<std::uint32_t> source_vertices;
  for (const std::uint32_t vertex : old_of) {
    if (!source.second_uvs.empty()) second_uvs.push_back(source.second_uvs[vertex]);
    if (!options.vertex_map) continue;
    source_vertices.push_back(source.source_vertices.empty() ? vertex
                                                             : source.source_vertices[vertex]);
  }
  out.write(extras.second_uvs, second_uvs, 64);
  out.write(extras.source_vertices, source_vertices);
  return out.finish();
}

Section compile_sampler(const TextureSampler& sampler, std::size_t owner) {
  SectionWriter out;
  out.start<format::MeshSampler>() = {static_cast<std::uint32_t>(owner), sampler.wrap_u,
                                      sampler.wrap_v, sampler.mag_filter, sampler.min_filter};
  return out.finish();
}

struct CompiledMesh {
  Section section;
  std::vector<std::uint32_t> old_of;  // For each of its vertices, which of the scene's.
};

CompiledMesh compile_mesh(SceneMesh source, std::vector<VertexWeights> weights,
                          std::span<const std::uint16_t> entries, std::size_t palette_size,
                          const CompiledSkeleton& skeleton) {
  const std::size_t given_count = source.positions.size();
  const std::vector<std::uint32_t> originals = split_mirrored_seams(source);
  for (const std::uint32_t original : originals) weights.push_back(weights[original]);
  complete_mesh(source);
  SectionWriter out;
  MeshJob job{out, out.start<format::Mesh>(), weights, entries};
  job.mesh.base_color = source.base_color;
  job.mesh.texture = source.texture;
  job.mesh.palette_size = palette_size;
  out.write(job.mesh.name, source.name);
  out.write(job.mesh.material, source.material);
  sort_vertices(job);
  write_attributes(job, source);
  write_influences(job, 0);
  write_influences(job, 1);
  write_weight_rows(job);
  write_indices(job, std::move(source.indices));
  write_morphs(job, source.morphs, skeleton);
  for (std::uint32_t& vertex : job.old_of) {
    if (vertex >= given_count) vertex = originals[vertex - given_count];
  }
  return {out.finish(), std::move(job.old_of)};
}

}  // namespace

std::vector<Section> compile_meshes(const Scene& scene, const CompiledSkeleton& skeleton,
                                    const CompileOptions& options, double tolerance,
                                    Report& report) {
  std::vector<std::vector<VertexWeights>> weights;
  weights.reserve(scene.meshes.size());
  for (const SceneMesh& mesh : scene.meshes)
    weights.push_back(vertex_weights(mesh, scene, tolerance, report));
  const CompiledSkin skin = compile_skin(scene, weights, skeleton);

  std::vector<Section> sections{skin.section};
  for (std::size_t i = 0; i < scene.meshes.size(); ++i) {
    report.progress("Compiling meshes",
                    static_cast<double>(i) / static_cast<double>(scene.meshes.size()));
    const SceneMesh& source = scene.meshes[i];
    CompiledMesh mesh =
        compile_mesh(source, std::move(weights[i]), skin.entries[i], skin.palette_size, skeleton);
    sections.push_back(std::move(mesh.section));
    if (needs_extras(source, options)) {
      sections.push_back(compile_extras(source, i, mesh.old_of, options));
    }
    if (source.sampler != TextureSampler{}) sections.push_back(compile_sampler(source.sampler, i));
  }
  return sections;
}

}  // namespace tendon::importers
