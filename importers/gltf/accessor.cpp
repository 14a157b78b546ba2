#include "gltf/accessor.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <limits>

#include "tendon/limits.hpp"

namespace tendon::importers::gltf {
namespace {

static_assert(std::endian::native == std::endian::little, "glTF data is copied as it is");

// A run of elements in a buffer view.
struct Layout {
  Elements start{};
  std::size_t count = 0;
  std::size_t width = 1;
  bool normalized = false;
};

bool is_storable(double number) { return std::abs(number) <= kMaxMagnitude; }

bool is_index(double number, std::size_t limit) {
  return number >= 0 && number < static_cast<double>(limit) && number == std::floor(number);
}

class AccessorReader {
 public:
  AccessorReader(Document& document, int index, std::string_view role)
      : document_{document},
        accessor_{document.model().accessors[index]},
        index_{index},
        role_{role} {}

  [[nodiscard]] std::vector<double> read(std::size_t width) const {
    if (accessor_.width != width) {
      fail(fmt::format("has the wrong type: its elements must be {} numbers wide", width));
    }
    const Layout layout{accessor_.elements, accessor_.count, width, accessor_.normalized};
    std::vector<double> numbers = layout.start.view < 0 ? zeros(layout) : decode(layout);
    if (accessor_.sparse) substitute(*accessor_.sparse, numbers);
    return numbers;
  }

  [[noreturn]] void fail(std::string_view cause) const {
    document_.fail(fmt::format("accessors[{}] ({}) {}", index_, role_, cause));
  }

 private:
  [[nodiscard]] std::vector<double> zeros(const Layout& layout) const {
    document_.spend(layout.count * layout.width);
    return std::vector<double>(layout.count * layout.width);
  }

  template <class Component>
  [[nodiscard]] std::vector<double> decode_as(const Layout& layout) const {
    const std::string_view bytes = document_.buffer_view(layout.start.view);
    const std::size_t size = layout.width * sizeof(Component);
    const std::size_t declared = document_.model().views[layout.start.view].stride;
    const std::size_t stride = declared == 0 ? size : declared;
    if (stride < size)
      fail(fmt::format("is wider than the stride of bufferViews[{}]", layout.start.view));
    if (layout.count > 0 &&
        layout.start.offset + (layout.count - 1) * stride + size > bytes.size()) {
      fail(fmt::format("runs past the end of bufferViews[{}]", layout.start.view));
    }
    const bool normalized = layout.normalized && std::is_integral_v<Component>;
    std::vector<double> numbers = zeros(layout);
    for (std::size_t element = 0; element < layout.count; ++element) {
      const char* start = bytes.data() + layout.start.offset + element * stride;
      for (std::size_t i = 0; i < layout.width; ++i) {
        Component component{};
        std::memcpy(&component, start + i * sizeof component, sizeof component);
        const auto value = static_cast<double>(component);
        numbers[element * layout.width + i] =
            normalized ? std::max(value / std::numeric_limits<Component>::max(), -1.0) : value;
      }
    }
    return numbers;
  }

  [[nodiscard]] std::vector<double> decode(const Layout& layout) const {
    switch (layout.start.type) {
      case ComponentType::kByte:
        return decode_as<std::int8_t>(layout);
      case ComponentType::kUnsignedByte:
        return decode_as<std::uint8_t>(layout);
      case ComponentType::kShort:
        return decode_as<std::int16_t>(layout);
      case ComponentType::kUnsignedShort:
        return decode_as<std::uint16_t>(layout);
      case ComponentType::kUnsignedInt:
        return decode_as<std::uint32_t>(layout);
      case ComponentType::kFloat:
        return decode_as<float>(layout);
      default:
        fail(fmt::format("has the unknown componentType {}", static_cast<int>(layout.start.type)));
    }
  }

  void substitute(const Accessor::Sparse& sparse, std::vector<double>& numbers) const {
    const Layout layout{sparse.values, sparse.count, accessor_.width, accessor_.normalized};
    const std::vector<double> values = decode(layout);
    const std::vector<double> elements = decode({sparse.indices, sparse.count});
    for (std::size_t i = 0; i < elements.size(); ++i) {
      if (!is_index(elements[i], accessor_.count)) {
        fail(fmt::format("has the sparse index {}, but {} elements", elements[i], accessor_.count));
      }
      std::copy_n(&values[i * layout.width], layout.width,
                  &numbers[static_cast<std::size_t>(elements[i]) * layout.width]);
    }
  }

  Document& document_;
  const Accessor& accessor_;
  int index_;
  std::string_view role_;
};

}  // namespace

std::vector<double> read_numbers(Document& document, int accessor, std::size_t width,
                                 std::string_view role) {
  const AccessorReader reader{document, accessor, role};
  std::vector<double> numbers = reader.read(width);
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    if (is_storable(numbers[i])) continue;
    reader.fail(
        fmt::format("has {:g} in element {}; numbers must be finite and no larger than {:g}",
                    numbers[i], i / width, kMaxMagnitude));
  }
  return numbers;
}

std::vector<double> read_directions(Document& document, int accessor, std::size_t width,
                                    std::string_view role) {
  std::vector<double> numbers = AccessorReader{document, accessor, role}.read(width);
  if (std::ranges::all_of(numbers, is_storable)) return numbers;
  document.warn(fmt::format("accessors[{}] ({}) is not finite and is ignored", accessor, role));
  return {};
}

std::vector<std::uint32_t> read_indices(Document& document, int accessor, std::size_t width,
                                        std::size_t limit, std::string_view role) {
  const AccessorReader reader{document, accessor, role};
  std::vector<std::uint32_t> indices;
  for (const double number : reader.read(width)) {
    if (!is_index(number, limit)) {
      reader.fail(fmt::format("has {} in element {}; it must be a whole number below {}", number,
                              indices.size() / width, limit));
    }
    indices.push_back(static_cast<std::uint32_t>(number));
  }
  return indices;
}

}  // namespace tendon::importers::gltf
