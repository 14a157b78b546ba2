// A mesh is a row of arrays, each a count of 4-byte numbers and then the numbers: vertices, edges,
// the edges of the faces, normals, and then the UV sets and the colour sets.

#include "maya/scene/binary/mesh.hpp"

#include <fmt/format.h>

namespace tendon::importers::mb {
namespace {

constexpr std::uint32_t kHardEdge = 1U << 31;  // On an edge's first vertex.
// On the edges of a face.
constexpr std::uint32_t kBackwards = 1U << 31;
constexpr std::uint32_t kEndsLoop = 1U << 30;
constexpr std::uint32_t kEndsFace = 1U << 29;
constexpr std::uint32_t kEdgeNumber = kEndsFace - 1;

// One index for each corner of the mesh, or -1.
struct CornerIndices {
  std::string_view record{};  // What the text calls them in a face: "mu" or "mc".
  int set = 0;
  Fields indices;
};

void begin_array(std::string_view attribute, std::size_t size, const Fields& in, Transcript& out) {
  out.from(in.rest()).words("setAttr").string(fmt::format(".{}[0:{}]", attribute, size - 1));
}

void write_triples(std::string_view attribute, Fields in, Transcript& out) {
  if (in.at_end()) return;
  begin_array(attribute, in.count_to_end(3 * sizeof(float)), in, out);
  while (!in.at_end()) out.number(in.float32());
  out.end_statement();
}

void write_edges(Fields in, Transcript& out) {
  if (in.at_end()) return;
  begin_array("ed", in.count_to_end(8), in, out);
  while (!in.at_end()) {
    const std::uint32_t first = in.word();
    out.integer(first & ~kHardEdge).integer(in.word()).integer((first & kHardEdge) == 0 ? 1 : 0);
  }
  out.end_statement();
}

// A count, a word of unknown meaning, and for each set its name, its values and its indices.
void read_sets(Fields& in, std::string_view record, const MeshSets::Indices& known,
               std::size_t corners, std::vector<CornerIndices>& sets) {
  const std::size_t count = in.count(1);
  if (count > 0) in.word();
  for (std::size_t i = 0; i < count; ++i) {
    const auto named = known.find(in.string());
    if (record == "mc") in.word();  // Whether the colours are RGB, alpha or both.
    in.array();
    const Fields indices = in.array();
    if (indices.at_end()) continue;
    if (indices.count_to_end(4) != corners) indices.fail("has a set that does not fit the faces");
    sets.push_back({record, named == known.end() ? static_cast<int>(i) : named->second, indices});
  }
}

// Returns whether that was the last loop of its face.
bool write_loop(Fields& edges, std::vector<CornerIndices>& sets, Transcript& out) {
  std::int64_t size = 0;
  std::uint32_t end = 0;
  for (Fields ahead = edges; end == 0; ++size) end = ahead.word() & (kEndsLoop | kEndsFace);
  out.integer(size);
  for (std::int64_t i = 0; i < size; ++i) {
    const std::uint32_t edge = edges.word();
    const std::int64_t number = edge & kEdgeNumber;
    out.integer((edge & kBackwards) != 0 ? -number - 1 : number);
  }
  for (CornerIndices& set : sets) {
    out.words(set.record).integer(set.set).integer(size);
    for (std::int64_t i = 0; i < size; ++i) out.integer(set.indices.integer());
  }
  return (end & kEndsFace) != 0;
}

void write_faces(Fields edges, std::vector<CornerIndices> sets, Transcript& out) {
  if (edges.at_end()) return;
  std::size_t count = 0;
  std::uint32_t last = 0;
  for (Fields ahead = edges; !ahead.at_end();) {
    last = ahead.word();
    if ((last & kEndsFace) != 0) ++count;
  }
  if ((last & kEndsFace) == 0) edges.fail("has a face without an end");
  begin_array("fc", count, edges, out);
  out.words("-type \"polyFaces\"");
  for (bool starts_face = true; !edges.at_end();) {
    starts_face = write_loop(edges, sets, out.words(starts_face ? "f" : "h"));
  }
  out.end_statement();
}

}  // namespace

void write_mesh(Fields& in, const MeshSets& sets, Transcript& out) {
  write_triples("vt", in.array(3), out);
  write_edges(in.array(2), out);
  const Fields face_edges = in.array();
  const Fields normals = in.array(3);
  write_triples("n", normals, out);
  if (!normals.at_end()) in.array();
  const std::size_t corners = face_edges.count_to_end(4);
  std::vector<CornerIndices> indices;
  read_sets(in, "mu", sets.uvs, corners, indices);
  if (sets.has_colors) read_sets(in, "mc", sets.colors, corners, indices);
  write_faces(face_edges, std::move(indices), out);
}

}  // namespace tendon::importers::mb
