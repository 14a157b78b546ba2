#include "blob/format.hpp"

#include <algorithm>
#include <cstring>

namespace tendon::format {

// Each step is one-to-one in the word, so a change within one word always changes the result.
std::uint64_t hash(std::span<const std::byte> bytes) {
  std::uint64_t state = bytes.size();
  const auto mix = [&](std::size_t at, std::size_t size) {
    std::uint64_t word = 0;
    std::memcpy(&word, &bytes[at], size);
    state = (std::rotl(state, 29) ^ word) * 0x9E37'79B9'7F4A'7C15;
  };
  std::size_t at = 0;
  for (; at + 8 <= bytes.size(); at += 8) mix(at, 8);
  if (at < bytes.size()) mix(at, bytes.size() - at);
  return state;
}

std::span<const Section> sections_tagged(const Header& header, std::uint32_t tag) {
  const auto [first, last] =
      std::equal_range(header.sections.begin(), header.sections.end(), Section{tag, 0, 0},
                       [](const Section& a, const Section& b) { return a.tag < b.tag; });
  return {first, last};
}

}  // namespace tendon::format
