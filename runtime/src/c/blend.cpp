#include "c/checks.hpp"

namespace tendon::c {
namespace {

/// Nothing if the asset has no such mask.
std::optional<TendonMask> mask_of(const TendonAsset* asset, size_t mask) {
  if (mask == TENDON_NONE) return TendonMask{};
  const TendonMask found = tendon_mask(asset, mask);
  return found.name != nullptr ? std::optional{found} : std::nullopt;
}

bool is_mask_for(const TendonPose* pose, const TendonMask* mask) {
  if (mask == nullptr || mask->weight_count == 0) return true;
  const size_t joints = key_of(pose).joint_count;
  return are_given(mask->weights) &&
         accept(mask->weight_count == joints ||
                    mask->weight_count == joints + key_of(pose).channel_count,
                "the mask is not the skeleton's size");
}

std::span<const float> weights_of(const TendonMask* mask) {
  return mask != nullptr ? std::span{mask->weights, mask->weight_count} : std::span<const float>{};
}

}  // namespace

extern "C" {

void tendon_blend(const TendonPose* from, const TendonPose* to, float weight, TendonPose* result) {
  if (all_fit(result, from, to)) blend(from->value, to->value, weight, result->value);
}

void tendon_overlay(const TendonPose* base, const TendonPose* layer, float weight,
                    const TendonAsset* asset, size_t mask, TendonPose* result) {
  if (const auto found = mask_of(asset, mask))
    tendon_overlay_with(base, layer, weight, &*found, result);
}

void tendon_add(const TendonPose* base, const TendonPose* difference, float weight,
                const TendonAsset* asset, size_t mask, TendonPose* result) {
  if (const auto found = mask_of(asset, mask))
    tendon_add_with(base, difference, weight, &*found, result);
}

bool tendon_overlay_with(const TendonPose* base, const TendonPose* layer, float weight,
                         const TendonMask* mask, TendonPose* result) {
  if (!all_fit(result, base, layer) || !is_mask_for(result, mask)) return false;
  overlay(base->value, layer->value, weight, weights_of(mask), result->value);
  return true;
}

bool tendon_add_with(const TendonPose* base, const TendonPose* difference, float weight,
                     const TendonMask* mask, TendonPose* result) {
  if (!all_fit(result, base, difference) || !is_mask_for(result, mask) ||
      !accept(difference->value.active_joints() >= result->value.active_joints(),
              "the difference has fewer active joints than the result")) {
    return false;
  }
  add(base->value, difference->value, weight, weights_of(mask), result->value);
  return true;
}

bool tendon_fill_mask(const TendonAsset* asset, size_t root, float weight, float* weights,
                      size_t capacity) {
  if (!is_joint(root, asset)) return false;
  const Skeleton skeleton = asset->value.skeleton();
  if (!has_room(weights, capacity, skeleton.joint_count())) return false;
  fill_mask(skeleton, root, weight, {weights, skeleton.joint_count()});
  return true;
}

bool tendon_align_to_model_space(TendonPose* difference, const TendonPose* base) {
  if (!all_fit(difference, base)) return false;
  align_to_model_space(difference->value, base->value);
  return true;
}

bool tendon_average(const TendonWeightedPose* poses, size_t count, TendonPose* result) {
  const auto fits_result = [&](const TendonWeightedPose& each) {
    return all_fit(result, each.pose);
  };
  if (!are_given(result) || !is_array(poses, count) ||
      !std::all_of(poses, poses + count, fits_result))
    return false;
  const Converted<WeightedPose> inputs{poses, count, &result->memory,
                                       [](const TendonWeightedPose& each) {
                                         return WeightedPose{&each.pose->value, each.weight};
                                       }};
  if (!inputs) return false;
  blend(inputs.span(), result->value);
  return true;
}

TendonInertializer* tendon_inertializer_create(const TendonAsset* asset,
                                               const TendonAllocator* allocator) {
  if (!has_skeleton(asset)) return nullptr;
  const Skeleton skeleton = asset->value.skeleton();
  return create<TendonInertializer>(allocator, [&](Memory* memory) {
    return MadeFor<Inertializer, Skeleton>{Inertializer{skeleton, memory}, skeleton};
  });
}

void tendon_inertializer_destroy(TendonInertializer* inertializer) { destroy(inertializer); }

bool tendon_inertializer_copy(const TendonInertializer* from, TendonInertializer* to) {
  if (!are_given(from, to) || !accept(key_of(from->value.origin) == key_of(to->value.origin),
                                      "the two belong to different skeletons"))
    return false;
  to->value = from->value;
  return true;
}

bool tendon_inertializer_start(TendonInertializer* inertializer, const TendonMovingPose* from,
                               const TendonMovingPose* to, float interval, float duration) {
  if (!are_given(inertializer, from, to) || !fits(from->now, key_of(inertializer->value.origin)) ||
      !all_fit(from->now, from->earlier, to->now, to->earlier)) {
    return false;
  }
  inertializer->value.object.start({from->now->value, from->earlier->value},
                                   {to->now->value, to->earlier->value}, interval, duration);
  return true;
}

bool tendon_inertializer_update(TendonInertializer* inertializer, float seconds, TendonPose* pose) {
  if (!are_given(inertializer) || !fits(pose, key_of(inertializer->value.origin))) return false;
  Inertializer& fade = inertializer->value.object;
  fade.advance(seconds);
  fade.apply(pose->value);
  return fade.is_active();
}

}  // extern "C"
}  // namespace tendon::c
