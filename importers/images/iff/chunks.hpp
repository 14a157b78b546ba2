#pragma once

// The tagged blocks that an IFF file is made of, whatever they mean.

#include <cstdint>
#include <string_view>
#include <vector>

#include "tendon/importers/report.hpp"

namespace tendon::importers::iff {

enum class Kind : std::uint8_t { kData, kForm, kCat, kList, kProp };

struct Chunk {
  Kind kind = Kind::kData;
  std::string_view tag{};  ///< For a group, its type.
  std::string_view data{};
  std::vector<Chunk> children{};
};

/// Whether the bytes start with the tag of a group.
bool starts_with_group(std::string_view bytes);

/// The group at the start of the bytes, as views of them. Throws at `place` if it is damaged.
Chunk read_chunks(std::string_view bytes, const Place& place);

/// All of `bytes` as one big-endian number.
std::uint64_t big_endian(std::string_view bytes);

}  // namespace tendon::importers::iff
