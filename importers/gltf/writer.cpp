#include "gltf/writer.hpp"

#include <algorithm>
#include <limits>
#include <sstream>

#include "text/unicode.hpp"

namespace tendon::importers::gltf {
namespace {

template <class Number>
std::string_view bytes_of(std::span<const Number> numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size_bytes()};
}

tinygltf::Accessor make_accessor(int view, int component_type, int type, std::size_t numbers) {
  tinygltf::Accessor accessor;
  accessor.bufferView = view;
  accessor.componentType = component_type;
  accessor.type = type;
  accessor.count = numbers / tinygltf::GetNumComponentsInType(type);
  return accessor;
}

void widen_bounds(tinygltf::Accessor& accessor, std::span<const float> numbers) {
  constexpr double kHuge = std::numeric_limits<double>::max();
  const std::size_t width = tinygltf::GetNumComponentsInType(accessor.type);
  accessor.minValues.resize(width, kHuge);
  accessor.maxValues.resize(width, -kHuge);
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    accessor.minValues[i % width] = std::min<double>(accessor.minValues[i % width], numbers[i]);
    accessor.maxValues[i % width] = std::max<double>(accessor.maxValues[i % width], numbers[i]);
  }
}

}  // namespace

Writer::Writer(Place source, Report& report) : source_{std::move(source)}, report_{report} {
  model_.asset.generator = "Tendon";
  model_.defaultScene = add(model_.scenes, {});
}

int Writer::add_view(std::string_view bytes, int target) {
  if (model_.buffers.empty()) model_.buffers.emplace_back();
  std::vector<unsigned char>& data = model_.buffers.front().data;
  tinygltf::BufferView view;
  view.buffer = 0;
  view.byteOffset = data.size();
  view.byteLength = bytes.size();
  view.target = target;
  data.insert(data.end(), bytes.begin(), bytes.end());
  data.resize((data.size() + 3) / 4 * 4);
  if (data.size() > std::numeric_limits<int>::max()) fail("the .glb file would be over 2 GB");
  return add(model_.bufferViews, std::move(view));
}

int Writer::add_floats(std::span<const float> numbers, int type, int target) {
  tinygltf::Accessor accessor = make_accessor(add_view(bytes_of(numbers), target),
                                              TINYGLTF_COMPONENT_TYPE_FLOAT, type, numbers.size());
  if (type == TINYGLTF_TYPE_SCALAR || type == TINYGLTF_TYPE_VEC3) widen_bounds(accessor, numbers);
  return add(model_.accessors, std::move(accessor));
}

int Writer::add_integers(std::span<const std::uint32_t> numbers, int type, int target) {
  // The largest value of each type means "restart the primitive".
  const bool wide = std::ranges::max(numbers) >= std::numeric_limits<std::uint16_t>::max();
  const std::vector<std::uint16_t> narrow(numbers.begin(), numbers.end());
  const int view = add_view(wide ? bytes_of(numbers) : bytes_of(std::span{narrow}), target);
  const int component_type =
      wide ? TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT : TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT;
  return add(model_.accessors, make_accessor(view, component_type, type, numbers.size()));
}

int Writer::add_sparse(std::size_t count, std::span<const std::uint32_t> elements,
                       std::span<const float> numbers) {
  tinygltf::Accessor accessor =
      make_accessor(-1, TINYGLTF_COMPONENT_TYPE_FLOAT, TINYGLTF_TYPE_VEC3, 3 * count);
  if (elements.size() < count) widen_bounds(accessor, std::array<float, 3>{});
  widen_bounds(accessor, numbers);
  if (!elements.empty()) {
    accessor.sparse = {static_cast<int>(elements.size()),
                       true,
                       {0, add_view(bytes_of(elements)), TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT},
                       {add_view(bytes_of(numbers)), 0}};
  }
  return add(model_.accessors, std::move(accessor));
}

int Writer::add_node(std::string_view name, int parent) {
  const int index = add(model_.nodes, {});
  // tinygltf writes a node that has no properties as null.
  model_.nodes.back().name = name.empty() ? "node_" + std::to_string(index) : as_utf8(name);
  (parent < 0 ? model_.scenes.front().nodes : model_.nodes[parent].children).push_back(index);
  return index;
}

std::string Writer::finish() {
  std::ostringstream stream;
  tinygltf::TinyGLTF{}.WriteGltfSceneToStream(&model_, stream, /*prettyPrint=*/false,
                                              /*writeBinary=*/true);
  return std::move(stream).str();
}

}  // namespace tendon::importers::gltf
