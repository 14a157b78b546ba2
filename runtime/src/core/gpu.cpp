// The buffer is a `GpuHeader`, then the mesh's arrays as they lie in the blob, and then its morph
// offsets. A blob keeps those by target. Here they are by vertex, so that a thread can gather its
// own: vertex v has the `GpuMorphOffset`s from word morph_starts[v] up to word morph_starts[v + 1],
// in the order of their targets, which is the order in which `apply_morphs` adds them.

#include "tendon/gpu.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>
#include <utility>

#include "core/access.hpp"

namespace tendon {
namespace {

/// Three counts, and then the word at which each array starts, or 0 if the mesh has none. The
/// shaders have these fields' indices, so a new one goes at the end.
struct GpuHeader {
  std::uint32_t vertex_count;
  std::uint32_t palette_size;
  std::uint32_t morph_count;
  std::uint32_t positions;
  std::uint32_t normals;
  std::uint32_t tangents;
  std::uint32_t entries;
  std::uint32_t weights;
  std::uint32_t extra_entries;
  std::uint32_t extra_weights;
  std::uint32_t morph_starts;
};

struct GpuMorphOffset {
  std::uint32_t target;
  glm::vec3 position;
  glm::vec3 normal;
};

template <class Value>
constexpr std::uint32_t kWordsOf = sizeof(Value) / sizeof(std::uint32_t);
static_assert(kWordsOf<GpuMorphOffset> == 7);

/// Returns the number of words in all. It fits, since a section counts its bytes in 32 bits.
std::uint32_t lay_out(const format::Mesh& mesh, GpuHeader& header) {
  std::uint32_t end = kWordsOf<GpuHeader>;
  const auto take = [&](std::uint32_t words) {
    return words == 0 ? 0 : std::exchange(end, end + words);
  };
  const auto place = [&]<class Value>(const format::Array<Value>& array) {
    return take(array.count * kWordsOf<Value>);
  };
  header = {.vertex_count = mesh.positions.count,
            .palette_size = mesh.palette_size,
            .morph_count = mesh.morphs.count,
            .positions = place(mesh.positions),
            .normals = place(mesh.normals),
            .tangents = place(mesh.tangents),
            .entries = place(mesh.influences[0].entries),
            .weights = place(mesh.influences[0].weights),
            .extra_entries = place(mesh.influences[1].entries),
            .extra_weights = place(mesh.influences[1].weights),
            .morph_starts = take(mesh.morphs.count == 0 ? 0 : mesh.positions.count + 1)};
  for (const format::Morph& morph : mesh.morphs)
    end += morph.vertices.count * kWordsOf<GpuMorphOffset>;
  return end;
}

// A counting sort that needs no memory but its result. `starts` first holds where each vertex's
// offsets end, and each is moved back as they are written, last to first.
void write_morph_offsets(const format::Mesh& mesh, std::uint32_t first,
                         std::span<std::uint32_t> words) {
  const std::span<std::uint32_t> starts = words.subspan(first, mesh.positions.count + 1);
  std::ranges::fill(starts, 0);
  for (const format::Morph& morph : mesh.morphs) {
    for (const std::uint32_t vertex : morph.vertices) starts[vertex] += kWordsOf<GpuMorphOffset>;
  }
  starts.front() += first + mesh.positions.count + 1;
  std::partial_sum(starts.begin(), starts.end(), starts.begin());

  for (std::uint32_t target = mesh.morphs.count; target-- > 0;) {
    const format::Morph& morph = mesh.morphs[target];
    for (std::size_t i = morph.vertices.count; i-- > 0;) {
      const GpuMorphOffset offset{target, morph.position_offsets[i], morph.normal_offsets[i]};
      std::uint32_t& start = starts[morph.vertices[i]];
      start -= kWordsOf<GpuMorphOffset>;
      std::memcpy(&words[start], &offset, sizeof(offset));
    }
  }
}

}  // namespace

std::size_t gpu_mesh_size(const Mesh& mesh) noexcept {
  GpuHeader header{};
  return lay_out(data_of(mesh), header);
}

void write_gpu_mesh(const Mesh& mesh, std::span<std::uint32_t> words) noexcept {
  const format::Mesh& data = data_of(mesh);
  GpuHeader header{};
  require(words.size() >= lay_out(data, header), "a buffer is too short for the mesh");
  std::memcpy(words.data(), &header, sizeof(header));
  const auto copy = [&](const auto& array, std::uint32_t first) {
    if (array.count != 0) std::memcpy(&words[first], array.begin(), array.span().size_bytes());
  };
  copy(data.positions, header.positions);
  copy(data.normals, header.normals);
  copy(data.tangents, header.tangents);
  copy(data.influences[0].entries, header.entries);
  copy(data.influences[0].weights, header.weights);
  copy(data.influences[1].entries, header.extra_entries);
  copy(data.influences[1].weights, header.extra_weights);
  if (header.morph_starts != 0) write_morph_offsets(data, header.morph_starts, words);
}

}  // namespace tendon
