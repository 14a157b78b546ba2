#include "gltf/writer.hpp"

#include <algorithm>
#include <limits>

#include "gltf/glb.hpp"
#include "text/unicode.hpp"

namespace tendon::importers::gltf {
namespace {

template <class Number>
std::string_view bytes_of(std::span<const Number> numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size_bytes()};
}

void widen_bounds(Accessor& accessor, std::span<const float> numbers) {
  constexpr double kHuge = std::numeric_limits<double>::max();
  const std::size_t width = accessor.width;
  accessor.min.resize(width, kHuge);
  accessor.max.resize(width, -kHuge);
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    accessor.min[i % width] = std::min<double>(accessor.min[i % width], numbers[i]);
    accessor.max[i % width] = std::max<double>(accessor.max[i % width], numbers[i]);
  }
}

}  // namespace

Writer::Writer(Place source, Report& report) : source_{std::move(source)}, report_{report} {
  model_.scene = add(model_.scenes, {});
}

int Writer::add_view(std::string_view bytes, ViewTarget target) {
  const BufferView view{.offset = buffer_.size(), .size = bytes.size(), .target = target};
  buffer_.append(bytes);
  buffer_.resize((buffer_.size() + 3) / 4 * 4);
  if (buffer_.size() > std::numeric_limits<int>::max()) fail("the .glb file would be over 2 GB");
  model_.buffers = {{.size = buffer_.size()}};
  return add(model_.views, view);
}

int Writer::add_floats(std::span<const float> numbers, std::size_t width, ViewTarget target) {
  Accessor accessor{{add_view(bytes_of(numbers), target)}, numbers.size() / width, width};
  if (width == 1 || width == 3) widen_bounds(accessor, numbers);
  return add(model_.accessors, std::move(accessor));
}

int Writer::add_integers(std::span<const std::uint32_t> numbers, std::size_t width,
                         ViewTarget target) {
  // The largest value of each type means "restart the primitive".
  const bool wide = std::ranges::max(numbers) >= std::numeric_limits<std::uint16_t>::max();
  const std::vector<std::uint16_t> narrow(numbers.begin(), numbers.end());
  const Elements elements{
      .view = add_view(wide ? bytes_of(numbers) : bytes_of(std::span{narrow}), target),
      .type = wide ? ComponentType::kUnsignedInt : ComponentType::kUnsignedShort};
  return add(model_.accessors, {elements, numbers.size() / width, width});
}

int Writer::add_sparse(std::size_t count, std::span<const std::uint32_t> elements,
                       std::span<const float> numbers) {
  Accessor accessor{.count = count, .width = 3};
  if (elements.size() < count) widen_bounds(accessor, std::array<float, 3>{});
  widen_bounds(accessor, numbers);
  if (!elements.empty()) {
    accessor.sparse = {
        .count = elements.size(),
        .indices = {.view = add_view(bytes_of(elements)), .type = ComponentType::kUnsignedInt},
        .values = {.view = add_view(bytes_of(numbers))}};
  }
  return add(model_.accessors, std::move(accessor));
}

int Writer::add_node(std::string_view name, int parent) {
  const int index = add(model_.nodes, {.name = as_utf8(name)});
  (parent < 0 ? model_.scenes.front() : model_.nodes[parent].children).push_back(index);
  return index;
}

std::string Writer::finish() { return join_glb({to_json(model_), buffer_}); }

}  // namespace tendon::importers::gltf
