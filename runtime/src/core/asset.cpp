#include "tendon/asset.hpp"

#include <algorithm>

#include "blob/validate.hpp"
#include "core/access.hpp"

namespace tendon {
namespace {

template <class Data>
std::size_t count_of(const Asset& asset) {
  return format::sections_tagged(data_of(asset), Data::kTag).size();
}

template <class Data>
const Data& section_at(const Asset& asset, std::size_t index) {
  const auto sections = format::sections_tagged(data_of(asset), Data::kTag);
  require(index < sections.size(), "the asset has nothing at this index");
  return format::section_data<Data>(data_of(asset), sections[index]);
}

template <class Data>
std::optional<std::size_t> index_named(const Asset& asset, std::string_view name) {
  for (std::size_t index = 0, count = count_of<Data>(asset); index < count; ++index) {
    if (text(section_at<Data>(asset, index).name) == name) return index;
  }
  return std::nullopt;
}

// The section that adds to this mesh or texture, or null.
template <class Data>
const Data* section_owned_by(const Asset& asset, std::size_t owner) {
  const format::Header& header = data_of(asset);
  const auto owner_of = [&](const format::Section& section) -> std::size_t {
    return format::section_data<Data>(header, section).owner;
  };
  const auto sections = format::sections_tagged(header, Data::kTag);
  const auto found = std::ranges::lower_bound(sections, owner, {}, owner_of);
  if (found == sections.end() || owner_of(*found) != owner) return nullptr;
  return &format::section_data<Data>(header, *found);
}

}  // namespace

Result<Asset> Asset::open(std::span<const std::byte> bytes, const OpenOptions& options) noexcept {
  const auto header = format::validate_blob(
      bytes, options.verify_checksum, options.skeleton ? &data_of(options.skeleton) : nullptr);
  if (!header) return header.error();
  auto asset = view_of<Asset>(**header);
  const auto* own = format::find_section<format::Skeleton>(**header);
  asset.skeleton_ = own != nullptr ? view_of<Skeleton>(*own) : options.skeleton;
  return asset;
}

Skeleton Asset::clip_skeleton() const noexcept {
  const format::Skeleton* copy = format::find_section<format::ClipSkeleton>(data_of(*this));
  return copy != nullptr ? view_of<Skeleton>(*copy) : skeleton_;
}

Skin Asset::skin() const noexcept {
  const auto* skin = format::find_section<format::Skin>(data_of(*this));
  return skin != nullptr ? view_of<Skin>(*skin) : Skin{};
}

float Asset::metres_per_unit() const noexcept { return data_of(*this).metres_per_unit; }

std::size_t Asset::clip_count() const noexcept { return count_of<format::Clip>(*this); }

Clip Asset::clip(std::size_t index) const noexcept {
  return view_of<Clip>(section_at<format::Clip>(*this, index));
}

std::string_view Asset::clip_alias(std::size_t index) const noexcept {
  require(index < clip_count(), "the asset has nothing at this index");
  if (count_of<format::Aliases>(*this) == 0) return {};
  return text(section_at<format::Aliases>(*this, 0).names[index]);
}

std::optional<Clip> Asset::find_clip(std::string_view name) const noexcept {
  if (const auto index = index_named<format::Clip>(*this, name)) return clip(*index);
  for (std::size_t index = 0; index < clip_count() && !name.empty(); ++index) {
    if (clip_alias(index) == name) return clip(index);
  }
  return std::nullopt;
}

std::size_t Asset::mesh_count() const noexcept { return count_of<format::Mesh>(*this); }

Mesh Asset::mesh(std::size_t index) const noexcept {
  auto mesh = view_of<Mesh>(section_at<format::Mesh>(*this, index));
  mesh.extras_ = section_owned_by<format::MeshExtras>(*this, index);
  mesh.sampler_ = section_owned_by<format::MeshSampler>(*this, index);
  return mesh;
}

std::size_t Asset::texture_count() const noexcept { return count_of<format::Texture>(*this); }

Texture Asset::texture(std::size_t index) const noexcept {
  const auto& texture = section_at<format::Texture>(*this, index);
  if (const auto* file = section_owned_by<format::EncodedTexture>(*this, index)) {
    return {text(texture.name), file->width,           file->height, {},
            file->bytes.span(), text(file->media_type)};
  }
  return {text(texture.name), texture.width, texture.height, texture.rgba.span()};
}

std::size_t Asset::mask_count() const noexcept { return count_of<format::Mask>(*this); }

Mask Asset::mask(std::size_t index) const noexcept {
  const auto& mask = section_at<format::Mask>(*this, index);
  return {text(mask.name), mask.weights.span()};
}

std::optional<Mask> Asset::find_mask(std::string_view name) const noexcept {
  const auto index = index_named<format::Mask>(*this, name);
  return index ? std::optional{mask(*index)} : std::nullopt;
}

}  // namespace tendon
