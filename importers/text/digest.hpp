#pragma once

#include <compare>
#include <cstdint>
#include <string_view>

namespace tendon::importers {

/// A hash of 128 bits, which stands for the bytes that it was made from. It is no defence against
/// someone who sets out to make two alike.
struct Digest {
  std::uint64_t high = 0;
  std::uint64_t low = 0;

  friend std::strong_ordering operator<=>(const Digest&, const Digest&) = default;
};

Digest digest_of(std::string_view bytes);

}  // namespace tendon::importers
