#include "c/checks.hpp"

namespace tendon::c {
namespace {

bool is_clip(size_t clip, const TendonAsset* asset) {
  return are_given(asset) && accept(clip < asset->value.clip_count(), "the asset has no such clip");
}

TendonAsset* open_handle(std::span<const std::byte> bytes, const TendonOpenOptions& options) {
  const Skeleton skeleton =
      options.with_skeleton != nullptr ? options.with_skeleton->value.skeleton() : Skeleton{};
  const Result<Asset> asset = Asset::open(bytes, {skeleton, !options.skip_checksum});
  if (asset) return create<TendonAsset>(options.allocator, [&](Memory*) { return *asset; });
  // A bad file is not the caller's mistake, so the misuse handler is not told.
  misuse_record().last = asset.error().message();
  return nullptr;
}

}  // namespace

extern "C" {

TendonAsset* tendon_open(const void* bytes, size_t size, const TendonAsset* with_skeleton,
                         const char** error) {
  const TendonOpenOptions options{with_skeleton, false, nullptr};
  return tendon_open_with(bytes, size, &options, error);
}

TendonAsset* tendon_open_with(const void* bytes, size_t size, const TendonOpenOptions* options,
                              const char** error) {
  TendonAsset* asset = is_array(bytes, size)
                           ? open_handle({static_cast<const std::byte*>(bytes), size},
                                         options != nullptr ? *options : TendonOpenOptions{})
                           : nullptr;
  if (error != nullptr) *error = asset != nullptr ? nullptr : misuse_record().last;
  return asset;
}

void tendon_close(TendonAsset* asset) { destroy(asset); }

TendonAssetInfo tendon_asset_info(const TendonAsset* asset) {
  if (!are_given(asset)) return {};
  const Asset& blob = asset->value;
  const Skeleton skeleton = blob.skeleton();
  return {skeleton ? skeleton.hash() : 0,
          skeleton ? skeleton.channel_count() : 0,
          blob.mask_count(),
          blob.metres_per_unit(),
          skeleton && skeleton.up() == UpAxis::kZ ? kTendonZUp : kTendonYUp,
          Animator::of(blob).has_value(),
          MotionDatabase::of(blob).has_value()};
}

size_t tendon_joint_count(const TendonAsset* asset) {
  return are_given(asset) && asset->value.skeleton() ? asset->value.skeleton().joint_count() : 0;
}

size_t tendon_find_joint(const TendonAsset* asset, const char* name) {
  if (!are_given(asset, name) || !asset->value.skeleton()) return TENDON_NONE;
  return or_none(asset->value.skeleton().find_joint(name));
}

const char* tendon_joint_name(const TendonAsset* asset, size_t joint) {
  return is_joint(joint, asset) ? to_c(asset->value.skeleton().joint_name(joint)) : nullptr;
}

size_t tendon_joint_parent(const TendonAsset* asset, size_t joint) {
  return is_joint(joint, asset) ? or_none(asset->value.skeleton().parent(joint)) : TENDON_NONE;
}

TendonTransform tendon_joint_rest(const TendonAsset* asset, size_t joint) {
  if (!is_joint(joint, asset)) return {};
  return std::bit_cast<TendonTransform>(asset->value.skeleton().rest(joint));
}

size_t tendon_find_channel(const TendonAsset* asset, const char* name) {
  if (!are_given(asset, name) || !asset->value.skeleton()) return TENDON_NONE;
  return or_none(asset->value.skeleton().find_channel(name));
}

const char* tendon_channel_name(const TendonAsset* asset, size_t channel) {
  if (!has_skeleton(asset) || !is_channel(channel, asset->value.skeleton())) return nullptr;
  return to_c(asset->value.skeleton().channel_name(channel));
}

TendonMask tendon_mask(const TendonAsset* asset, size_t mask) {
  if (!are_given(asset) || !accept(mask < asset->value.mask_count(), "the asset has no such mask"))
    return {};
  const auto [name, weights] = asset->value.mask(mask);
  return {to_c(name), weights.data(), weights.size()};
}

size_t tendon_find_mask(const TendonAsset* asset, const char* name) {
  if (!are_given(asset, name)) return TENDON_NONE;
  for (size_t mask = 0; mask < asset->value.mask_count(); ++mask) {
    if (asset->value.mask(mask).name == name) return mask;
  }
  return TENDON_NONE;
}

size_t tendon_clip_count(const TendonAsset* asset) {
  return are_given(asset) ? asset->value.clip_count() : 0;
}

size_t tendon_find_clip(const TendonAsset* asset, const char* name) {
  if (!are_given(asset, name)) return TENDON_NONE;
  const std::optional<Clip> found = asset->value.find_clip(name);
  for (size_t clip = 0; clip < asset->value.clip_count(); ++clip) {
    if (found == asset->value.clip(clip)) return clip;
  }
  return TENDON_NONE;
}

const TendonClip* tendon_clip(const TendonAsset* asset, size_t clip) {
  return is_clip(clip, asset) ? to_c(asset->value.clip(clip)) : nullptr;
}

const char* tendon_clip_name(const TendonAsset* asset, size_t clip) {
  return is_clip(clip, asset) ? to_c(asset->value.clip(clip).name()) : nullptr;
}

float tendon_clip_duration(const TendonAsset* asset, size_t clip) {
  return is_clip(clip, asset) ? asset->value.clip(clip).duration() : 0;
}

TendonWrap tendon_clip_wrap(const TendonAsset* asset, size_t clip) {
  return is_clip(clip, asset) ? to_c(asset->value.clip(clip).wrap()) : kTendonClamp;
}

}  // extern "C"
}  // namespace tendon::c
