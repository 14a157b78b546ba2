#include "gltf/document.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cstring>
#include <filesystem>

#include "scene/texture.hpp"
#include "text/reader.hpp"

namespace tendon::importers::gltf {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

struct Chunks {
  std::string_view json{};
  std::string_view binary{};
};

std::uint32_t word_at(std::string_view bytes, std::size_t offset) {
  std::uint32_t word = 0;
  std::memcpy(&word, bytes.data() + offset, sizeof word);
  return word;
}

Chunks split_glb(std::string_view bytes, const Document& document) {
  constexpr std::size_t kHeader = 12;
  constexpr std::size_t kChunkHeader = 8;
  if (bytes.size() < kHeader) document.fail("the file ends inside its GLB header");
  if (const std::uint32_t version = word_at(bytes, 4); version != 2) {
    document.fail(fmt::format("this is GLB version {}; export it as glTF 2.0", version));
  }
  const std::size_t length = word_at(bytes, 8);
  if (length > bytes.size()) {
    document.fail(
        fmt::format("the file is cut short: it has {} of {} bytes", bytes.size(), length));
  }
  Chunks chunks;
  for (std::size_t offset = kHeader; offset < length;) {
    const std::string_view rest = bytes.substr(offset, length - offset);
    if (rest.size() < kChunkHeader || word_at(rest, 0) > rest.size() - kChunkHeader) {
      document.fail(fmt::format("the chunk at byte {} runs past the end of the file", offset));
    }
    const std::string_view type = rest.substr(4, 4);
    const std::string_view content = rest.substr(kChunkHeader, word_at(rest, 0));
    if (type == "JSON" && chunks.json.empty()) chunks.json = content;
    if (type == "BIN\0"sv && chunks.binary.empty()) chunks.binary = content;
    offset += kChunkHeader + content.size();
  }
  // The padding should be spaces, but some exporters use zeros.
  while (chunks.json.ends_with('\0')) chunks.json.remove_suffix(1);
  if (chunks.json.empty()) document.fail("the file has no JSON chunk");
  return chunks;
}

std::string percent_decoded(std::string_view uri) {
  std::string result;
  for (std::size_t i = 0; i < uri.size(); ++i) {
    unsigned char code = 0;
    const char* digits = uri.data() + i + 1;
    const bool escape = uri[i] == '%' && i + 2 < uri.size() &&
                        std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2;
    result += escape ? static_cast<char>(code) : uri[i];
    if (escape) i += 2;
  }
  return result;
}

bool is_data_uri(std::string_view uri) { return uri.starts_with("data:"); }

std::optional<std::string> decode_data_uri(const std::string& uri) {
  const std::size_t payload = uri.find(";base64,");
  if (payload == std::string::npos) return std::nullopt;
  std::vector<unsigned char> bytes;
  std::string type;
  // tinygltf knows only a few media types, and the bytes tell theirs anyway.
  const std::string plain = "data:application/octet-stream" + uri.substr(payload);
  if (!tinygltf::DecodeDataURI(&bytes, type, plain, 0, false)) return std::nullopt;
  return std::string{bytes.begin(), bytes.end()};
}

}  // namespace

Document::Document(File file, const Context& context)
    : file_{std::move(file)}, report_{context.report}, bytes_read_{file_.bytes.size()} {
  const Chunks chunks =
      file_.bytes.starts_with("glTF") ? split_glb(file_.bytes, *this) : Chunks{file_.bytes};
  CheckedJson json = check_json(Text{{file_.path, std::string{chunks.json}}, context}, report_);

  std::string error;
  std::string warning;
  if (!tinygltf::TinyGLTF{}.LoadASCIIFromString(&model_, &error, &warning, json.text.data(),
                                                static_cast<unsigned>(json.text.size()), {})) {
    fail(error.substr(0, error.find('\n')));
  }
  load_buffers(json.buffers, chunks.binary);
  images_ = std::move(json.images);
  for (Resource& image : images_) {
    if (image.uri.empty() || is_data_uri(image.uri)) continue;
    const fs::path path = resolve(image.uri);
    if (image.name.empty()) image.name = path.stem().string();
  }
}

void Document::load_buffers(const std::vector<Resource>& buffers, std::string_view binary_chunk) {
  for (const Resource& buffer : buffers) {
    const std::string label = fmt::format("buffers[{}]", buffers_.size());
    if (buffer.uri.empty() && (binary_chunk.empty() || !buffers_.empty())) {
      fail(label + " has neither a uri nor a binary chunk");
    }
    const auto bytes = buffer.uri.empty() ? binary_chunk : fetch(buffer.uri);
    if (!bytes) fail(fmt::format("{}: cannot read {}", label, describe(buffer.uri)));
    if (bytes->size() < buffer.size) {
      fail(
          fmt::format("{} is cut short: it has {} of {} bytes", label, bytes->size(), buffer.size));
    }
    buffers_.push_back(bytes->substr(0, buffer.size));
  }
  for (std::size_t i = 0; i < model_.bufferViews.size(); ++i) {
    const tinygltf::BufferView& view = model_.bufferViews[i];
    if (view.byteOffset + view.byteLength > buffers_[view.buffer].size()) {
      fail(fmt::format("bufferViews[{}] runs past the end of buffers[{}]", i, view.buffer));
    }
  }
}

std::string Document::resolve(const std::string& uri) const {
  std::string name = percent_decoded(uri);
  std::ranges::replace(name, '\\', '/');
  const fs::path folder = fs::path{file_.path}.parent_path();
  // A link may point anywhere, so the test is on resolved paths.
  std::error_code error;
  const fs::path base = fs::weakly_canonical(folder / ".", error);
  const fs::path inside =
      fs::weakly_canonical((base / name).lexically_normal(), error).lexically_relative(base);
  const bool has_scheme = uri.find(':') < uri.find('/');
  if (has_scheme || name.starts_with('/') || name.find('\0') != std::string::npos ||
      inside.empty() || *inside.begin() == "..") {
    fail(fmt::format("the URI {} leaves the model's folder; move the file there or export a .glb",
                     describe(uri)));
  }
  return (folder / inside).string();
}

std::optional<std::string_view> Document::fetch(const std::string& uri) {
  const std::string key = is_data_uri(uri) ? uri : resolve(uri);
  if (const auto found = fetched_.find(key); found != fetched_.end()) return found->second;
  try {
    auto bytes = is_data_uri(uri) ? decode_data_uri(uri) : read_file(key, report_).bytes;
    if (!bytes) return std::nullopt;
    bytes_read_ += bytes->size();
    return fetched_[key] = std::move(*bytes);
  } catch (const ImportError&) {
    return std::nullopt;  // The caller knows which property named the file.
  }
}

std::string_view Document::buffer_view(int index) const {
  const tinygltf::BufferView& view = model_.bufferViews[index];
  return buffers_[view.buffer].substr(view.byteOffset, view.byteLength);
}

std::optional<SceneTexture> Document::read_image(int index) {
  const Resource& image = images_[index];
  const auto bytes = image.buffer_view >= 0 ? buffer_view(image.buffer_view) : fetch(image.uri);
  if (!bytes) {
    warn(fmt::format("images[{}]: cannot read {}; its meshes have no texture", index,
                     describe(image.uri)));
    return std::nullopt;
  }
  try {
    SceneTexture texture = decode_image(*bytes, {file_.path});
    texture.name = image.name.empty() ? fmt::format("image_{}", index) : image.name;
    return texture;
  } catch (const ImportError& error) {
    warn(fmt::format("images[{}]: {}; its meshes have no texture", index, error.cause()));
    return std::nullopt;
  }
}

void Document::spend(std::size_t numbers) {
  constexpr std::size_t kAllowance = 1U << 25U;
  constexpr std::size_t kPerByte = 64;
  constexpr std::size_t kPerCall = 32;  // For whatever holds the numbers.
  numbers_made_ += numbers + kPerCall;
  if (const std::size_t limit = kAllowance + kPerByte * bytes_read_; numbers_made_ > limit) {
    fail(
        fmt::format("the file expands to more than {} numbers; a count is wrong, or it has too "
                    "many instances",
                    limit));
  }
}

void Document::warn(std::string_view cause) const { report_.warn({file_.path}, cause); }

void Document::fail(std::string_view cause) const { throw ImportError{{file_.path}, cause}; }

}  // namespace tendon::importers::gltf
