#include "c/checks.hpp"

namespace tendon::c {
namespace {

JointPair to_pair(const TendonJointPair& pair) {
  return {static_cast<JointId>(pair.target),
          pair.source != TENDON_NONE ? std::optional<JointId>{pair.source} : std::nullopt};
}

// These two serve a retargeter and a map alike.

template <class Pairing>
bool leads_from(const Pairing* pairing, const TendonPose* source, const TendonPose* target) {
  return are_given(pairing) && fits(source, key_of(pairing->value.origin.source)) &&
         fits(target, key_of(pairing->value.origin.target));
}

template <class Pairing>
size_t source_of(const Pairing* pairing, size_t target_joint) {
  if (!are_given(pairing) || !is_joint(target_joint, pairing->value.origin.target))
    return TENDON_NONE;
  return or_none(pairing->value.object.source_of(target_joint));
}

}  // namespace

extern "C" {

TendonRetargeter* tendon_retargeter_create(const TendonPose* source_reference,
                                           const TendonPose* target_reference,
                                           const TendonJointPair* overrides, size_t override_count,
                                           const TendonAllocator* allocator) {
  const TendonPose* target = target_reference != nullptr ? target_reference : source_reference;
  const auto is_sound = [&](const TendonJointPair& pair) {
    return is_joint(pair.target, target) &&
           (pair.source == TENDON_NONE || is_joint(pair.source, source_reference));
  };
  if (!are_given(source_reference) || !is_array(overrides, override_count) ||
      !std::all_of(overrides, overrides + override_count, is_sound))
    return nullptr;
  return create<TendonRetargeter>(allocator, [&](Memory* memory) {
    std::pmr::vector<JointPair> pairs(override_count, memory);
    std::transform(overrides, overrides + override_count, pairs.begin(), to_pair);
    const Pose& source = source_reference->value;
    return MadeFor<Retargeter, SkeletonPair>{target_reference != nullptr
                                                 ? Retargeter{source, target->value, pairs, memory}
                                                 : Retargeter::mirror(source, pairs, memory),
                                             {source.skeleton(), target->value.skeleton()}};
  });
}

void tendon_retargeter_destroy(TendonRetargeter* retargeter) { destroy(retargeter); }

size_t tendon_retargeter_source_of(const TendonRetargeter* retargeter, size_t target_joint) {
  return source_of(retargeter, target_joint);
}

bool tendon_retarget(const TendonRetargeter* retargeter, const TendonPose* source,
                     TendonPose* target) {
  if (!leads_from(retargeter, source, target) ||
      !accept(source != target, "a pose cannot be retargeted in place"))
    return false;
  retargeter->value.object.apply(source->value, target->value);
  return true;
}

bool tendon_retarget_root_motion(const TendonRetargeter* retargeter, TendonRootMotion* motion) {
  if (!are_given(retargeter, motion)) return false;
  *motion = std::bit_cast<TendonRootMotion>(
      retargeter->value.object.apply(std::bit_cast<RootMotion>(*motion)));
  return true;
}

TendonSkeletonMap* tendon_skeleton_map_create(const TendonAsset* source, const TendonAsset* target,
                                              const TendonAllocator* allocator) {
  if (!are_given(source) || !has_skeleton(target)) return nullptr;
  const SkeletonPair pair{source->value.clip_skeleton(), target->value.skeleton()};
  if (!accept(static_cast<bool>(pair.source), "the source has no skeleton: open it with one"))
    return nullptr;
  return create<TendonSkeletonMap>(allocator, [&](Memory* memory) {
    return MadeFor<SkeletonMap, SkeletonPair>{SkeletonMap{pair.source, pair.target, memory}, pair};
  });
}

void tendon_skeleton_map_destroy(TendonSkeletonMap* map) { destroy(map); }

size_t tendon_mismatch_count(const TendonSkeletonMap* map) {
  return are_given(map) ? map->value.object.mismatches().size() : 0;
}

TendonMismatch tendon_mismatch(const TendonSkeletonMap* map, size_t index) {
  if (!are_given(map) || !accept(index < tendon_mismatch_count(map), "there is no such mismatch"))
    return {};
  const Mismatch& mismatch = map->value.object.mismatches()[index];
  return {static_cast<TendonMismatchKind>(mismatch.kind), to_c(mismatch.name)};
}

size_t tendon_skeleton_map_source_of(const TendonSkeletonMap* map, size_t target_joint) {
  return source_of(map, target_joint);
}

TendonOwnedClip* tendon_bind(const TendonSkeletonMap* map, const TendonClip* clip,
                             const TendonAllocator* allocator) {
  if (!are_given(map) || !fits(clip, key_of(map->value.origin.source))) return nullptr;
  return create<TendonOwnedClip>(
      allocator, [&](Memory* memory) { return map->value.object.bind(to_clip(clip), memory); });
}

bool tendon_map_pose(const TendonSkeletonMap* map, const TendonPose* source, TendonPose* target) {
  if (!leads_from(map, source, target)) return false;
  map->value.object.copy(source->value, target->value);
  return true;
}

}  // extern "C"
}  // namespace tendon::c
