#include "gltf/glb.hpp"

#include <fmt/format.h>

#include <cstdint>
#include <cstring>

namespace tendon::importers::gltf {
namespace {

constexpr std::string_view kMagic = "glTF";
constexpr std::string_view kJsonChunk = "JSON";
constexpr std::string_view kBinaryChunk{"BIN\0", 4};
constexpr std::uint32_t kVersion = 2;
constexpr std::size_t kHeader = 12;      // The magic, the version and the file's length.
constexpr std::size_t kChunkHeader = 8;  // The chunk's length and its type.

std::uint32_t word_at(std::string_view bytes, std::size_t offset) {
  std::uint32_t word = 0;
  std::memcpy(&word, bytes.data() + offset, sizeof word);
  return word;
}

std::string word_bytes(std::size_t value) {
  const auto word = static_cast<std::uint32_t>(value);
  return {reinterpret_cast<const char*>(&word), sizeof word};
}

std::string chunk_bytes(std::string_view type, std::string_view content, char padding) {
  if (content.empty()) return {};
  const std::size_t size = (content.size() + 3) / 4 * 4;
  return word_bytes(size).append(type).append(content).append(size - content.size(), padding);
}

}  // namespace

Chunks split_glb(std::string_view bytes, const Place& place) {
  if (!bytes.starts_with(kMagic)) return {bytes};
  const auto fail = [&](std::string_view cause) { throw ImportError{place, cause}; };
  if (bytes.size() < kHeader) fail("the file ends inside its GLB header");
  if (const std::uint32_t version = word_at(bytes, 4); version != kVersion) {
    fail(fmt::format("this is GLB version {}; export it as glTF 2.0", version));
  }
  const std::size_t length = word_at(bytes, 8);
  if (length > bytes.size()) {
    fail(fmt::format("the file is cut short: it has {} of {} bytes", bytes.size(), length));
  }
  Chunks chunks;
  for (std::size_t offset = kHeader; offset < length;) {
    const std::string_view rest = bytes.substr(offset, length - offset);
    if (rest.size() < kChunkHeader || word_at(rest, 0) > rest.size() - kChunkHeader) {
      fail(fmt::format("the chunk at byte {} runs past the end of the file", offset));
    }
    const std::string_view type = rest.substr(4, 4);
    const std::string_view content = rest.substr(kChunkHeader, word_at(rest, 0));
    if (type == kJsonChunk && chunks.json.empty()) chunks.json = content;
    if (type == kBinaryChunk && chunks.binary.empty()) chunks.binary = content;
    offset += kChunkHeader + content.size();
  }
  // The padding should be spaces, but some exporters use zeros.
  while (chunks.json.ends_with('\0')) chunks.json.remove_suffix(1);
  if (chunks.json.empty()) fail("the file has no JSON chunk");
  return chunks;
}

std::string join_glb(const Chunks& chunks) {
  const std::string body =
      chunk_bytes(kJsonChunk, chunks.json, ' ') + chunk_bytes(kBinaryChunk, chunks.binary, '\0');
  return std::string{kMagic} + word_bytes(kVersion) + word_bytes(kHeader + body.size()) + body;
}

}  // namespace tendon::importers::gltf
