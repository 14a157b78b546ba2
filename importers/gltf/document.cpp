#include "gltf/document.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "gltf/glb.hpp"
#include "gltf/meshopt.hpp"
#include "gltf/uri.hpp"
#include "images/texture.hpp"
#include "text/disk.hpp"
#include "text/paths.hpp"
#include "text/reader.hpp"

namespace tendon::importers::gltf {

Document::Document(File file, const Context& context)
    : file_{std::move(file)}, context_{context}, bytes_read_{file_.bytes.size()} {
  const Chunks chunks = split_glb(file_.bytes, {file_.path});
  binary_chunk_ = chunks.binary;
  model_ = read_model(Text{{file_.path, std::string{chunks.json}}, context}, context.report);
  buffers_.resize(model_.buffers.size());
  for (std::size_t i = 0; i < model_.views.size(); ++i) views_.push_back(load_view(i));
  for (std::size_t mesh = 0; mesh < model_.meshes.size(); ++mesh) {
    std::vector<Primitive>& primitives = model_.meshes[mesh].primitives;
    for (std::size_t i = 0; i < primitives.size(); ++i) {
      expand_draco(primitives[i], fmt::format("meshes[{}].primitives[{}]", mesh, i));
    }
  }
}

bool Document::has_data(int buffer) const {
  return !model_.buffers[buffer].uri.empty() || (buffer == 0 && !binary_chunk_.empty());
}

std::string_view Document::load_buffer(int index) {
  if (const std::optional<std::string_view> loaded = buffers_[index]) return *loaded;
  const Buffer& buffer = model_.buffers[index];
  const std::string label = fmt::format("buffers[{}]", index);
  if (!has_data(index)) fail(label + " has neither a uri nor a binary chunk");
  std::string_view bytes = binary_chunk_;
  try {
    if (!buffer.uri.empty()) bytes = fetch(buffer.uri, locate(buffer.uri));
  } catch (const ImportError& error) {
    fail(fmt::format("{}: {}", label, error.cause()));
  }
  if (bytes.size() < buffer.size) {
    fail(fmt::format("{} is cut short: it has {} of {} bytes", label, bytes.size(), buffer.size));
  }
  return buffers_[index].emplace(bytes.substr(0, buffer.size));
}

// A compressed view may have an uncompressed copy, which is read only if it has to be.
std::string_view Document::load_view(std::size_t index) {
  const BufferView& view = model_.views[index];
  const auto slice = [&](const auto& range) {
    const std::string_view buffer = load_buffer(range.buffer);
    if (range.offset + range.size > buffer.size()) {
      fail(fmt::format("bufferViews[{}] runs past the end of buffers[{}]", index, range.buffer));
    }
    return buffer.substr(range.offset, range.size);
  };
  if (!view.meshopt) return slice(view);
  const std::string_view compressed = slice(*view.meshopt);
  spend(view.meshopt->count * view.meshopt->stride / sizeof(float));
  try {
    return decoded_.emplace_back(decode_meshopt(*view.meshopt, compressed));
  } catch (const ImportError& error) {
    if (!has_data(view.buffer)) fail(fmt::format("bufferViews[{}]: {}", index, error.cause()));
  }
  return slice(view);
}

// Afterwards the primitive has accessors of its own, like one that was never compressed.
void Document::expand_draco(Primitive& primitive, const std::string& label) {
  if (!primitive.draco || !has_triangles(primitive)) return;
  DecodedPrimitive decoded;
  try {
    decoded = decode_draco(*primitive.draco, views_[primitive.draco->view]);
  } catch (const ImportError& error) {
    const bool has_plain_copy =
        model_.accessors[primitive.attributes.at("POSITION")].elements.view >= 0;
    if (has_plain_copy) return;
    fail(fmt::format("{}: {}", label, error.cause()));
  }
  primitive.mode = Mode::kTriangles;
  primitive.indices = add_accessor(std::move(decoded.indices), false);
  for (auto& [name, elements] : decoded.attributes) {
    int& accessor = primitive.attributes.at(name);
    accessor = add_accessor(std::move(elements), model_.accessors[accessor].normalized);
  }
}

int Document::add_accessor(PackedElements elements, bool normalized) {
  spend(elements.count * elements.width);
  model_.accessors.push_back(
      {.elements = {.view = static_cast<int>(views_.size()), .type = elements.type},
       .count = elements.count,
       .width = elements.width,
       .normalized = normalized});
  model_.views.emplace_back();
  views_.push_back(decoded_.emplace_back(std::move(elements.bytes)));
  return static_cast<int>(model_.accessors.size()) - 1;
}

std::string Document::locate(const std::string& uri) const {
  if (is_data_uri(uri)) return uri;
  std::optional<std::string> path = resolve_uri(uri, file_.path, context_.options);
  if (path) return *std::move(path);
  fail(
      fmt::format("the URI {} leaves the model's folder, and nothing outside it is read; pass "
                  "--search-path with the folder that holds the file",
                  describe(uri)));
}

// An image is often named by a path on its author's machine, or in another case.
std::string Document::locate_image(const std::string& uri) const {
  if (uri.empty()) fail("it has no uri");
  if (is_data_uri(uri)) return uri;
  const std::optional<std::string> named = resolve_uri(uri, file_.path, context_.options);
  if (named && file_type_at(to_path(*named)) != std::filesystem::file_type::not_found)
    return *named;
  const std::string path = uri_as_path(uri);
  if (auto found = find_named_file(path, file_.path, context_.options)) return *std::move(found);
  if (const std::optional<FoundImage> found = find_texture(path, file_.path, context_.options)) {
    if (!found->rival.empty()) warn_of_image(explain_rival(*found));
    return found->path;
  }
  if (const auto outside = named ? explain_texture_outside(path, file_.path) : std::nullopt)
    fail(*outside);
  return locate(uri);
}

std::string_view Document::fetch(const std::string& uri, const std::string& location) {
  if (const auto found = fetched_.find(location); found != fetched_.end()) return found->second;
  std::optional<std::string> bytes;
  std::string cause = "it is not in base64";
  try {
    bytes = is_data_uri(uri) ? decode_data_uri(uri) : read_file(location, context_.report).bytes;
  } catch (const ImportError& error) {
    cause = error.cause();
  }
  if (!bytes) fail(fmt::format("{}: {}", describe(uri), cause));
  bytes_read_ += bytes->size();
  return fetched_[location] = std::move(*bytes);
}

std::string_view Document::image_bytes(int index) {
  const Image& image = model_.images[index];
  return image.view >= 0 ? buffer_view(image.view) : fetch(image.uri, locate_image(image.uri));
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

void Document::note(std::string_view remark) const { context_.report.note({file_.path}, remark); }

void Document::warn(std::string_view cause) const { context_.report.warn({file_.path}, cause); }

void Document::warn_of_image(std::string_view cause) const {
  warn_of_texture(context_, {file_.path}, cause);
}

void Document::fail(std::string_view cause) const { throw ImportError{{file_.path}, cause}; }

}  // namespace tendon::importers::gltf
