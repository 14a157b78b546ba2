#include "md5/mesh.hpp"

#include <fmt/format.h>

#include "tendon/limits.hpp"

namespace tendon::importers::md5 {
namespace {

constexpr std::size_t kMaxElements = kMaxVertices * kMaxInfluences;

void begin_element(Reader& in, std::string_view keyword) {
  in.expect(keyword);
  in.integer();  // id's engine ignores the index and uses file order.
}

// id's exporter, and those modelled on it, put the name in a comment.
std::string_view read_name(Reader& in) {
  constexpr std::string_view kLabel = "// meshes:";
  const std::string_view gap{in.rest().data(), in.peek().data()};
  if (in.accept("name")) return in.string();
  const std::size_t label = gap.find(kLabel);
  if (label == std::string_view::npos) return {};
  return Reader{in.text(), {}, gap.substr(label + kLabel.size())}.until("\n");
}

void skip_flags(Reader& in, Report& report) {
  if (!in.accept("flags")) return;
  const Place place = in.place();
  in.expect("{");
  std::string flags;
  while (!in.accept("}")) flags.append(" ").append(in.string());
  if (!flags.empty()) report.warn(place, "mesh flags have no effect:" + flags);
}

void read_vertices(Reader& in, std::int64_t version, MeshBlock& block) {
  SceneMesh& mesh = block.mesh;
  in.expect("numverts");
  const std::size_t count = in.count("vertices", kMaxVertices, 8);
  while (block.vertices.size() < count) {
    begin_element(in, "vert");
    Vertex& vertex = block.vertices.emplace_back(Vertex{.token = in.last()});
    mesh.uvs.emplace_back(read_vector<2>(in));
    vertex.first_weight = in.index("weight", kMaxElements);
    vertex.weight_count = in.count("weights", kMaxElements, 0);
    if (vertex.weight_count == 0) in.fail("this vertex has no weights; bind it to a joint");
    if (version == 11 && in.peek() == "(") {
      mesh.colors.resize(count, glm::vec4{1});
      mesh.colors[block.vertices.size() - 1] = read_vector<4>(in);
    } else if (version == 12) {
      mesh.normals.emplace_back(read_vector<3>(in));
      mesh.tangents.emplace_back(read_vector<4>(in));
    }
  }
}

void read_triangles(Reader& in, SceneMesh& mesh) {
  in.expect("numtris");
  mesh.indices.resize(3 * in.count("triangles", kMaxElements, 5));
  for (std::size_t first = 0; first < mesh.indices.size(); first += 3) {
    begin_element(in, "tri");
    for (const std::size_t corner : {0, 2, 1}) {  // MD5's front faces are clockwise.
      mesh.indices[first + corner] = in.index("vertex", mesh.uvs.size());
    }
  }
}

std::vector<Weight> read_weights(Reader& in, std::size_t joint_count) {
  in.expect("numweights");
  std::vector<Weight> weights(in.count("weights", kMaxElements, 9));
  for (Weight& weight : weights) {
    begin_element(in, "weight");
    weight = {in.index("joint", joint_count), in.bounded_real(), read_vector<3>(in)};
  }
  return weights;
}

void read_colors(Reader& in, SceneMesh& mesh) {
  if (!in.accept("numvertexcolors")) return;
  mesh.colors.resize(in.count("vertex colours", kMaxVertices, 8));
  if (!mesh.colors.empty() && mesh.colors.size() != mesh.uvs.size()) {
    in.fail(
        fmt::format("there are {} colours for {} vertices", mesh.colors.size(), mesh.uvs.size()));
  }
  for (glm::vec4& color : mesh.colors) {
    begin_element(in, "vertexcolor");
    color = read_vector<4>(in);
  }
}

void check_weight_runs(const Reader& in, const MeshBlock& block) {
  // Vertices may share a run, so a small file could otherwise ask for billions of influences.
  constexpr std::size_t kMostSharing = 256;
  const std::size_t limit = kMostSharing * (block.vertices.size() + block.weights.size());
  std::size_t total = 0;
  for (const Vertex& vertex : block.vertices) {
    const std::size_t end = vertex.first_weight + vertex.weight_count;
    if (end > block.weights.size()) {
      in.fail_at(vertex.token, fmt::format("this vertex uses weights {} to {}, but there are {}",
                                           vertex.first_weight, end - 1, block.weights.size()));
    }
    total += vertex.weight_count;
    if (total > limit) {
      in.fail_at(vertex.token,
                 fmt::format("too many vertices share runs of over {} weights", kMostSharing));
    }
  }
}

}  // namespace

MeshBlock read_mesh_block(Reader& in, std::int64_t version, std::size_t joint_count,
                          Report& report) {
  MeshBlock block;
  in.expect("mesh");
  in.expect("{");
  block.mesh.name = read_name(in);
  in.expect("shader");
  block.shader = in.string();
  block.mesh.material = block.shader;
  skip_flags(in, report);
  read_vertices(in, version, block);
  read_triangles(in, block.mesh);
  block.weights = read_weights(in, joint_count);
  read_colors(in, block.mesh);
  in.expect("}");
  check_weight_runs(in, block);
  return block;
}

}  // namespace tendon::importers::md5
