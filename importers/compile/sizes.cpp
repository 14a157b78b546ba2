#include "compile/sizes.hpp"

#include "blob/figure_format.hpp"
#include "blob/motion_format.hpp"
#include "core/access.hpp"

namespace tendon::importers {
namespace {

template <class... Kinds>
std::size_t bytes_in_sections(const Asset& asset) {
  std::size_t bytes = 0;
  for (const format::Section& section : data_of(asset).sections) {
    if (((section.tag == Kinds::kTag) || ...)) bytes += section.size;
  }
  return bytes;
}

std::size_t bytes_in_morphs(const Asset& asset) {
  std::size_t bytes = 0;
  for (std::size_t mesh = 0; mesh < asset.mesh_count(); ++mesh) {
    for (const format::Morph& morph : data_of(asset.mesh(mesh)).morphs) {
      bytes += sizeof morph + morph.vertices.span().size_bytes() +
               morph.position_offsets.span().size_bytes() +
               morph.normal_offsets.span().size_bytes();
    }
  }
  return bytes;
}

}  // namespace

BlobSizes measure_blob(const Asset& asset) {
  const std::size_t morphs = bytes_in_morphs(asset);
  BlobSizes sizes{
      .skeleton =
          bytes_in_sections<format::Skeleton, format::ClipSkeleton, format::Roles, format::Figure>(
              asset),
      .clips = bytes_in_sections<format::Clip, format::Aliases>(asset),
      .meshes =
          bytes_in_sections<format::Skin, format::Mesh, format::MeshExtras, format::MeshSampler>(
              asset) -
          morphs,
      .morphs = morphs,
      .textures = bytes_in_sections<format::Texture, format::EncodedTexture>(asset),
      .matching = bytes_in_sections<format::MotionDatabase>(asset),
      .total = static_cast<std::size_t>(data_of(asset).size)};
  sizes.other = sizes.total - sizes.skeleton - sizes.clips - sizes.meshes - sizes.morphs -
                sizes.textures - sizes.matching;
  return sizes;
}

}  // namespace tendon::importers
