#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "blob/format.hpp"

namespace tendon::importers {

struct Section {
  std::uint32_t tag = 0;
  std::vector<std::byte> bytes{};
  /// More bytes after those, which stay with their owner until the blob is assembled.
  std::span<const std::byte> borrowed{};
};

/// Lays out one section. What it hands out is zeroed, and stays where it is until `finish`.
class SectionWriter {
 public:
  template <class Root>
  Root& start() {
    tag_ = Root::kTag;
    return *reinterpret_cast<Root*>(append(sizeof(Root), 1));
  }

  /// Sets `offset` to where the part is, counted from the section's start.
  template <class Part>
  Part& append_part(std::uint32_t& offset) {
    std::byte* part = append(sizeof(Part), alignof(Part));
    offset = static_cast<std::uint32_t>(offset_of(part));
    return *reinterpret_cast<Part*>(part);
  }

  /// `array` is a field of something that this writer handed out.
  template <class Element>
  std::span<Element> allocate(format::Array<Element>& array, std::size_t count,
                              std::size_t alignment = alignof(Element)) {
    std::byte* elements = append(count * sizeof(Element), count > 0 ? alignment : alignof(Element));
    array.offset = static_cast<std::uint32_t>(offset_of(elements) - offset_of(&array));
    array.count = static_cast<std::uint32_t>(count);
    return {reinterpret_cast<Element*>(elements), count};
  }

  template <class Element>
  void write(format::Array<Element>& array, const std::vector<Element>& values,
             std::size_t alignment = alignof(Element)) {
    std::ranges::copy(values, allocate(array, values.size(), alignment).begin());
  }

  void write(format::Name& name, std::string_view text);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Section finish() const;
  /// Ends the section with a large array, of which it makes no copy.
  [[nodiscard]] Section finish_with(format::Array<std::uint8_t>& array,
                                    std::span<const std::uint8_t> values, std::size_t alignment);

 private:
  struct Piece {
    std::size_t offset = 0;
    std::size_t size = 0;
    std::vector<std::uint64_t> storage{};
  };

  std::byte* append(std::size_t size, std::size_t alignment);
  [[nodiscard]] std::size_t offset_of(const void* address) const;

  std::uint32_t tag_ = 0;
  std::size_t size_ = 0;
  std::map<const void*, Piece> pieces_;  // By address.
};

/// The sections of a blob that is valid, whose bytes they borrow.
std::vector<Section> sections_of(const format::Header& header);

/// A whole blob. Sections of one kind keep their order.
std::vector<std::byte> assemble_blob(std::vector<Section> sections, double metres_per_unit = 0);

}  // namespace tendon::importers
