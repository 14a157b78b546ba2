#include "gltf/document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <filesystem>

#include "gltf/glb.hpp"
#include "images/texture.hpp"
#include "text/base64.hpp"
#include "text/paths.hpp"
#include "text/reader.hpp"

namespace tendon::importers::gltf {
namespace {

namespace fs = std::filesystem;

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

// The media type does not matter, since the bytes tell it anyway.
std::optional<std::string> decode_data_uri(std::string_view uri) {
  constexpr std::string_view kEncoding = ";base64,";
  const std::size_t start = uri.find(kEncoding);
  if (start == std::string_view::npos) return std::nullopt;
  return decode_base64(uri.substr(start + kEncoding.size()));
}

}  // namespace

Document::Document(File file, const Context& context)
    : file_{std::move(file)}, report_{context.report}, bytes_read_{file_.bytes.size()} {
  const Chunks chunks = split_glb(file_.bytes, {file_.path});
  model_ = read_model(Text{{file_.path, std::string{chunks.json}}, context}, report_);
  load_buffers(chunks.binary);
  for (Image& image : model_.images) {
    if (image.uri.empty() || is_data_uri(image.uri)) continue;
    const File named{resolve(image.uri)};
    if (image.name.empty()) image.name = named.stem();
  }
}

void Document::load_buffers(std::string_view binary_chunk) {
  for (const Buffer& buffer : model_.buffers) {
    const std::string label = fmt::format("buffers[{}]", buffers_.size());
    if (buffer.uri.empty() && (binary_chunk.empty() || !buffers_.empty())) {
      fail(label + " has neither a uri nor a binary chunk");
    }
    std::string_view bytes = binary_chunk;
    try {
      if (!buffer.uri.empty()) bytes = fetch(buffer.uri);
    } catch (const ImportError& error) {
      fail(fmt::format("{}: {}", label, error.cause()));
    }
    if (bytes.size() < buffer.size) {
      fail(fmt::format("{} is cut short: it has {} of {} bytes", label, bytes.size(), buffer.size));
    }
    buffers_.push_back(bytes.substr(0, buffer.size));
  }
  for (std::size_t i = 0; i < model_.views.size(); ++i) {
    const BufferView& view = model_.views[i];
    if (view.offset + view.size > buffers_[view.buffer].size()) {
      fail(fmt::format("bufferViews[{}] runs past the end of buffers[{}]", i, view.buffer));
    }
  }
}

std::string Document::resolve(const std::string& uri) const {
  std::string name = percent_decoded(uri);
  std::ranges::replace(name, '\\', '/');
  const fs::path folder = to_path(file_.path).parent_path();
  // A link may point anywhere, so the test is on resolved paths.
  std::error_code error;
  const fs::path base = fs::weakly_canonical(folder / ".", error);
  const fs::path inside = fs::weakly_canonical((base / to_path(name)).lexically_normal(), error)
                              .lexically_relative(base);
  const bool has_scheme = uri.find(':') < uri.find('/');
  if (has_scheme || name.starts_with('/') || name.find('\0') != std::string::npos ||
      inside.empty() || *inside.begin() == "..") {
    fail(fmt::format("the URI {} leaves the model's folder; move the file there or export a .glb",
                     describe(uri)));
  }
  return to_text(folder / inside);
}

std::string_view Document::fetch(const std::string& uri) {
  if (uri.empty()) fail("it has no uri");
  const std::string key = is_data_uri(uri) ? uri : resolve(uri);
  if (const auto found = fetched_.find(key); found != fetched_.end()) return found->second;
  std::optional<std::string> bytes;
  std::string cause = "it is not in base64";
  try {
    bytes = is_data_uri(uri) ? decode_data_uri(uri) : read_file(key, report_).bytes;
  } catch (const ImportError& error) {
    cause = error.cause();
  }
  if (!bytes) fail(fmt::format("{}: {}", describe(uri), cause));
  bytes_read_ += bytes->size();
  return fetched_[key] = std::move(*bytes);
}

std::string_view Document::buffer_view(int index) const {
  const BufferView& view = model_.views[index];
  return buffers_[view.buffer].substr(view.offset, view.size);
}

std::optional<SceneTexture> Document::read_image(int index) {
  const Image& image = model_.images[index];
  try {
    SceneTexture texture =
        decode_image(image.view >= 0 ? buffer_view(image.view) : fetch(image.uri), {file_.path});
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
