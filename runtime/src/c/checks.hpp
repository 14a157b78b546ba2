#pragma once

// The C++ API aborts on misuse, so each C function first tests all that its namesake requires.
// Every test here reports the error that it finds, and includes that for a null pointer.

#include "c/convert.hpp"

namespace tendon::c {

template <class... Pointers>
bool are_given(Pointers... pointers) {
  return accept(((pointers != nullptr) && ...), "a pointer is NULL");
}

inline bool is_array(const void* first, std::size_t count) {
  return count == 0 || are_given(first);
}

inline bool has_room(const void* first, std::size_t capacity, std::size_t needed) {
  return accept(capacity >= needed, "a buffer is too short") && is_array(first, needed);
}

/// It is read as a number, since C allows any value and C++ does not.
template <class Enum>
bool is_up_to(const Enum& value, Enum last, const char* message) {
  return accept(std::bit_cast<unsigned>(value) <= static_cast<unsigned>(last), message);
}

inline bool is_wrap(const TendonWrap& wrap) {
  return is_up_to(wrap, kTendonPingPong, "there is no such wrap mode");
}

/// Whether the call went through without a value being ignored.
template <class Call>
bool is_accepted(const Call& call) {
  const unsigned before = misuse_record().count;
  call();
  return misuse_record().count == before;
}

// --- Skeletons ---

inline bool has_skeleton(const TendonAsset* asset) {
  return are_given(asset) && accept(static_cast<bool>(asset->value.skeleton()),
                                    "the asset has no skeleton: open it with one");
}

/// Empty, and an error, if it has none. It is a search, so a call makes it once.
inline Skin skin_of(const TendonAsset* asset) {
  if (!are_given(asset)) return {};
  const Skin skin = asset->value.skin();
  accept(static_cast<bool>(skin), "the asset is a blob of clips alone, and so has no skin");
  return skin;
}

inline bool is_joint(std::size_t joint, const Skeleton& skeleton) {
  return accept(joint < skeleton.joint_count(), "the skeleton has no such joint");
}
inline bool is_joint(std::size_t joint, const TendonAsset* asset) {
  return has_skeleton(asset) && is_joint(joint, asset->value.skeleton());
}
inline bool is_joint(std::size_t joint, const TendonPose* pose) {
  return are_given(pose) && is_joint(joint, pose->value.skeleton());
}

inline bool is_channel(std::size_t channel, const Skeleton& skeleton) {
  return accept(channel < skeleton.channel_count(), "the skeleton has no such channel");
}

inline bool is_mesh(std::size_t mesh, const TendonAsset* asset) {
  return are_given(asset) && accept(mesh < asset->value.mesh_count(), "the asset has no such mesh");
}

// --- What must belong to one skeleton ---

using Key = format::SkeletonKey;

inline const Key& key_of(const Skeleton& skeleton) { return data_of(skeleton).key; }
inline const Key& key_of(const TendonPose* pose) { return tendon::key_of(pose->value); }

inline bool fits(const TendonPose* pose, const Key& key) {
  return are_given(pose) && accept(key_of(pose) == key, "the pose belongs to another skeleton");
}

inline bool fits(const TendonClip* clip, const Key& key) {
  return are_given(clip) &&
         accept(data_of(to_clip(clip)).key == key, "the clip belongs to another skeleton");
}

inline bool fits(TendonScratch* scratch, const Key& key) {
  return are_given(scratch) &&
         accept(tendon::key_of(detail::Access::poses(scratch->value)[0]) == key,
                "the scratch belongs to another skeleton");
}

template <class... Others>
bool all_fit(const TendonPose* pose, Others... others) {
  return are_given(pose) && (fits(others, key_of(pose)) && ...);
}

/// Without a key, they may be of any skeleton.
inline bool are_clips(const TendonWeightedClip* clips, std::size_t count,
                      const Key* key = nullptr) {
  return is_array(clips, count) &&
         std::all_of(clips, clips + count, [key](const TendonWeightedClip& each) {
           return (key != nullptr ? fits(each.clip, *key) : are_given(each.clip)) &&
                  is_wrap(each.wrap);
         });
}

inline bool is_same_blob(const Asset& a, const Asset& b) {
  return accept(a == b, "the two were made from different blobs");
}

}  // namespace tendon::c
