#pragma once

// The parts of a glTF file's JSON that Tendon reads and writes, under the specification's names.
// An index of -1, like an empty list or name, stands for a property that the file leaves out.

#include <array>
#include <glm/ext/matrix_double3x2.hpp>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "gltf/vrm_model.hpp"
#include "text/text.hpp"

namespace tendon::importers::gltf {

// The values of these three are OpenGL's.
enum class ComponentType : int {
  kByte = 5120,
  kUnsignedByte = 5121,
  kShort = 5122,
  kUnsignedShort = 5123,
  kUnsignedInt = 5125,
  kFloat = 5126,
};
enum class Mode : int { kTriangles = 4, kTriangleStrip = 5, kTriangleFan = 6 };
enum class ViewTarget : int { kNone = 0, kVertices = 34962, kIndices = 34963 };

/// Each type of element that Tendon has a use for, and how many numbers it is.
inline constexpr std::array<std::pair<std::string_view, std::size_t>, 5> kAccessorTypes{
    {{"SCALAR", 1}, {"VEC2", 2}, {"VEC3", 3}, {"VEC4", 4}, {"MAT4", 16}}};

struct Buffer {
  std::string uri{};  ///< Empty for a GLB's binary chunk.
  std::size_t size = 0;
};

/// A buffer view's contents as meshoptimizer compresses them.
struct MeshoptStream {
  int buffer = 0;
  std::size_t offset = 0;
  std::size_t size = 0;
  std::size_t stride = 0;  ///< Of the decoded elements.
  std::size_t count = 0;
  std::string mode{};
  std::string filter{};
};

struct BufferView {
  int buffer = 0;
  std::size_t offset = 0;
  std::size_t size = 0;
  std::size_t stride = 0;                  ///< 0 if the elements are packed.
  ViewTarget target = ViewTarget::kNone;   ///< Only written.
  std::optional<MeshoptStream> meshopt{};  ///< Only read. With it, `buffer` may have no data.
};

/// Where a run of elements starts, and what their numbers are.
struct Elements {
  int view = -1;
  std::size_t offset = 0;
  ComponentType type = ComponentType::kFloat;
};

struct Accessor {
  /// Replaces some of the elements.
  struct Sparse {
    std::size_t count = 0;
    Elements indices{};
    Elements values{};
  };

  Elements elements{};  ///< All zeros if they have no view.
  std::size_t count = 0;
  std::size_t width = 0;  ///< As in `kAccessorTypes`; 0 for any other type.
  bool normalized = false;
  std::optional<Sparse> sparse{};
  std::vector<double> min{};  ///< Only written.
  std::vector<double> max{};  ///< Only written.
};

struct Image {
  std::string name{};
  std::string uri{};
  int view = -1;
  std::string media_type{};  ///< Only written.
};

/// An extension that gives a texture an image in a format that glTF itself lacks.
struct ImageExtension {
  std::string_view name;
  std::string_view media_type;
};

/// Those that Tendon can decode come first.
inline constexpr std::array kImageExtensions{ImageExtension{"EXT_texture_webp", "image/webp"},
                                             ImageExtension{"KHR_texture_basisu", "image/ktx2"},
                                             ImageExtension{"MSFT_texture_dds", "image/vnd-ms.dds"},
                                             ImageExtension{"EXT_texture_avif", "image/avif"}};

/// Empty if the format needs none, or has none.
std::string_view extension_for(std::string_view media_type);

struct Texture {
  std::vector<int> images{};  ///< One picture in several formats, in order of preference.
  TextureSampler sampler{};

  bool operator==(const Texture&) const = default;
};

/// In the order of `AlphaMode`.
inline constexpr std::array<std::string_view, 3> kAlphaModes{"OPAQUE", "MASK", "BLEND"};

struct Material {
  std::string name{};
  glm::vec4 base_color{1};
  int texture = -1;
  int uv_set = 0;                ///< Only read.
  glm::dmat3x2 uv_transform{1};  ///< Only read.
  /// Only read: how the other maps transform each UV set that they use.
  std::map<int, glm::dmat3x2> other_uv_transforms{};
  AlphaMode alpha_mode = AlphaMode::kOpaque;
  float alpha_cutoff = 0.5F;
  bool double_sided = false;
  bool uses_vertex_colors = true;  ///< Only read.
  TextureSampler sampler{};        ///< Only read: that of its texture.

  bool operator==(const Material&) const = default;
};

/// An accessor for each name, such as "POSITION".
using Attributes = std::map<std::string, int>;

/// A primitive's vertices and triangles as Draco compresses them.
struct DracoStream {
  int view = 0;
  std::map<std::string, int> attribute_ids{};
};

struct Primitive {
  Attributes attributes{};
  std::vector<Attributes> targets{};
  int indices = -1;
  int material = -1;
  Mode mode = Mode::kTriangles;
  std::optional<DracoStream> draco{};  ///< Only read. With it, the accessors may have no data.
};

inline bool has_triangles(const Primitive& primitive) {
  return primitive.mode >= Mode::kTriangles && primitive.mode <= Mode::kTriangleFan &&
         primitive.attributes.contains("POSITION");
}

struct Mesh {
  std::string name{};
  std::vector<Primitive> primitives{};
  std::vector<double> weights{};
  std::vector<std::string> target_names{};  ///< By a custom that all tools follow, in `extras`.
};

struct Skin {
  std::vector<int> joints{};
  int inverse_binds = -1;
};

struct Node {
  std::string name{};
  std::vector<int> children{};
  int mesh = -1;
  int skin = -1;
  std::vector<double> matrix{};  ///< Only read. It takes the place of the next three.
  std::vector<double> translation{};
  std::vector<double> rotation{};
  std::vector<double> scale{};
  std::vector<double> weights{};  ///< Only read.
  Attributes instances{};  ///< Only read: where `EXT_mesh_gpu_instancing` shows copies of the mesh.
  bool visible = true;     ///< Only read. A node that is not also hides those below it.
};

/// Where a node has its `visible`, as a pointer names it.
inline constexpr std::string_view kVisiblePath = "extensions/KHR_node_visibility/visible";

struct Animation {
  struct Sampler {
    int input = 0;
    int output = 0;
    std::string interpolation{};
  };
  struct Channel {
    int sampler = 0;
    int node = 0;
    std::string path{};  ///< One of glTF's four, or `kVisiblePath`.
    int morph = -1;      ///< Only read: the one weight that it sets, if it does not set them all.
  };

  std::string name{};
  std::vector<Sampler> samplers{};
  std::vector<Channel> channels{};
};

struct Model {
  std::vector<Buffer> buffers{};
  std::vector<BufferView> views{};
  std::vector<Accessor> accessors{};
  std::vector<Image> images{};
  std::vector<Texture> textures{};
  std::vector<Material> materials{};
  std::vector<Mesh> meshes{};
  std::vector<Skin> skins{};
  std::vector<Node> nodes{};
  std::vector<Animation> animations{};
  std::vector<std::vector<int>> scenes{};  ///< The roots of each.
  int scene = -1;
  std::optional<Vrm> vrm{};  ///< Only read.
};

/// Every property in the result had the right type, and every index is in range or is -1. Channels
/// that lead to no node are left out.
Model read_model(const Text& text, Report& report);

std::string to_json(const Model& model);

}  // namespace tendon::importers::gltf
