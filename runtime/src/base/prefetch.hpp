#pragma once

// Asking the cache for memory that will soon be read. Any address will do.

#include <hwy/cache_control.h>

#include <cstdint>
#include <span>

namespace tendon {

inline constexpr std::size_t kCacheLine = 64;

inline void prefetch(const void* start, std::size_t bytes) {
  const auto first = reinterpret_cast<std::uintptr_t>(start);
  for (std::uintptr_t line = first / kCacheLine * kCacheLine; line < first + bytes;
       line += kCacheLine) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the line may start before any object.
    hwy::Prefetch(reinterpret_cast<const char*>(line));
  }
}

template <class Element>
void prefetch(std::span<Element> elements) {
  prefetch(elements.data(), elements.size_bytes());
}

}  // namespace tendon
