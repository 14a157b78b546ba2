#pragma once

// The library's own way into its public types.

#include "base/misuse.hpp"
#include "blob/format.hpp"
#include "kernels/pose_batch.hpp"
#include "tendon/mesh.hpp"
#include "tendon/mixing.hpp"

namespace tendon {

struct detail::Access {
  template <class Data>
  static const Data*& pointer(View<Data>& view) {
    return view.data_;
  }
  static float* floats(Pose& pose) { return reinterpret_cast<float*>(pose.rows_.data()); }
  static const float* floats(const Pose& pose) {
    return reinterpret_cast<const float*>(pose.rows_.data());
  }
  static std::span<Pose> poses(Scratch& scratch) { return scratch.poses_; }
  static float* registers(Scratch& scratch) {
    return reinterpret_cast<float*>(scratch.registers_.data());
  }
  static std::span<float> weights(Scratch& scratch) { return scratch.weights_; }
  /// Calls a private constructor.
  template <class Made, class... Arguments>
  static Made make(const Arguments&... arguments) {
    return Made{arguments...};
  }
};

template <class Data>
const Data& data_of(detail::View<Data> view) noexcept {
  require(static_cast<bool>(view), "an empty view was used");
  return *detail::Access::pointer(view);
}

template <class View, class Data>
View view_of(const Data& data) noexcept {
  View view;
  detail::Access::pointer<Data>(view) = &data;
  return view;
}

template <class Element>
const Element& element_at(const format::Array<Element>& array, std::size_t index) noexcept {
  require(index < array.count, "an id or index is out of range");
  return array[index];
}

/// The pose's storage, laid out as `format::PoseRow` says.
inline float* floats_of(Pose& pose) noexcept { return detail::Access::floats(pose); }
inline const float* floats_of(const Pose& pose) noexcept { return detail::Access::floats(pose); }

inline const format::SkeletonKey& key_of(const Pose& pose) noexcept {
  return data_of(pose.skeleton()).key;
}

inline kernels::PoseBatch alone(Pose& pose) noexcept {
  return kernels::alone(data_of(pose.skeleton()), floats_of(pose), pose.active_joints());
}

inline void require_skeleton(const Pose& pose, const format::SkeletonKey& key) noexcept {
  require(key_of(pose) == key, "the pose belongs to another skeleton");
}

}  // namespace tendon
