#pragma once

#include <algorithm>

#include "blob/clip_extras.hpp"
#include "tendon/owned_clip.hpp"

namespace tendon {

/// Lays out an `OwnedClip`: a copy of a clip, with some arrays replaced.
class ClipBuilder {
 public:
  /// What `allocate` and `copy` take for such an array.
  template <class Element>
  static constexpr std::size_t room_for(std::size_t count) {
    return count * sizeof(Element) + alignment_of<Element>();
  }

  /// Copies all but the joints' motion: timing, name, curves, events and root motion. `more` is the
  /// room that the caller's arrays need.
  ClipBuilder(const format::Clip& source, std::size_t more, std::pmr::memory_resource* memory);

  [[nodiscard]] format::Clip& clip() const { return *reinterpret_cast<format::Clip*>(start_); }
  [[nodiscard]] format::ClipExtras& extras() const {
    return *reinterpret_cast<format::ClipExtras*>(start_ + sizeof(format::Clip));
  }

  /// `array` is a field of something in this clip. The elements start as zeros.
  template <class Element>
  std::span<Element> allocate(format::Array<Element>& array, std::size_t count) {
    std::byte* elements =
        take(count * sizeof(Element), count > 0 ? alignment_of<Element>() : alignof(Element));
    array = {static_cast<std::uint32_t>(elements - reinterpret_cast<std::byte*>(&array)),
             static_cast<std::uint32_t>(count)};
    return {reinterpret_cast<Element*>(elements), count};
  }

  template <class Element>
  std::span<Element> copy(format::Array<Element>& array, const format::Array<Element>& source) {
    const std::span<Element> elements = allocate(array, source.count);
    std::ranges::copy(source, elements.begin());
    return elements;
  }

  [[nodiscard]] std::span<format::CurveGroup> curves() const { return curves_; }
  [[nodiscard]] OwnedClip finish() { return std::move(owned_); }

 private:
  /// Floats are read a row at a time, so they start on a cache line.
  template <class Element>
  static constexpr std::size_t alignment_of() {
    return std::is_same_v<Element, float> ? format::kSectionAlignment : alignof(Element);
  }

  static std::size_t room_for_all_but_motion(const format::Clip& clip);
  std::byte* take(std::size_t size, std::size_t alignment);
  void copy_events(format::Array<format::Event>& array, const format::Array<format::Event>& source);

  std::size_t size_;
  OwnedClip owned_;
  std::byte* start_;
  std::size_t used_;
  std::span<format::CurveGroup> curves_;
};

}  // namespace tendon
