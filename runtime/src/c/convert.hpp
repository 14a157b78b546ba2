#pragma once

// Between the C API's types and those of C++.

#include <algorithm>
#include <bit>

#include "c/handles.hpp"

namespace tendon::c {

template <class Index>
std::size_t or_none(const std::optional<Index>& index) {
  return index ? *index : TENDON_NONE;
}

/// An empty view has no text of its own to point at.
inline const char* to_c(std::string_view name) { return name.empty() ? "" : name.data(); }

template <class Vector>
const auto* numbers(std::span<const Vector> vectors) {
  return vectors.empty() ? nullptr : &vectors[0].x;
}

template <class Number>
const Number* data_or_null(std::span<const Number> values) {
  return values.empty() ? nullptr : values.data();
}

// --- Vectors and matrices ---

inline glm::vec3 to_vec3(const float* v) { return {v[0], v[1], v[2]}; }

inline std::optional<glm::vec3> position_if(bool is_given, const float* v) {
  return is_given ? std::optional{to_vec3(v)} : std::nullopt;
}

inline std::optional<glm::vec3> direction_of(const float* v) {
  return position_if(to_vec3(v) != glm::vec3{0}, v);
}

inline std::optional<glm::quat> rotation_of(const float* q) {
  if (to_vec3(q) == glm::vec3{0} && q[3] == 0) return std::nullopt;
  return glm::quat{q[3], q[0], q[1], q[2]};
}

inline Matrix3x4 matrix_or_identity(const TendonMatrix3x4* matrix) {
  return matrix != nullptr ? std::bit_cast<Matrix3x4>(*matrix) : Matrix3x4{};
}

inline std::span<Matrix3x4> to_matrices(TendonMatrix3x4* first, std::size_t count) {
  return {reinterpret_cast<Matrix3x4*>(first), count};
}
inline std::span<const Matrix3x4> to_matrices(const TendonMatrix3x4* first, std::size_t count) {
  return {reinterpret_cast<const Matrix3x4*>(first), count};
}

// --- Clips ---

inline Clip to_clip(const TendonClip* clip) { return std::bit_cast<Clip>(clip); }
inline const TendonClip* to_c(const Clip& clip) { return std::bit_cast<const TendonClip*>(clip); }

inline Wrap to_wrap(TendonWrap wrap) { return static_cast<Wrap>(wrap); }
inline TendonWrap to_c(Wrap wrap) { return static_cast<TendonWrap>(wrap); }

// Lists of these are used where they lie. A `Wrap` is the first byte of a `TendonWrap`, since blobs
// need a little-endian machine anyway.
static_assert(sizeof(TendonWeightedClip) == sizeof(WeightedClip) &&
              offsetof(TendonWeightedClip, weight) == offsetof(WeightedClip, weight) &&
              offsetof(TendonWeightedClip, wrap) == offsetof(WeightedClip, wrap));

inline std::span<WeightedClip> to_clips(TendonWeightedClip* first, std::size_t count) {
  return {reinterpret_cast<WeightedClip*>(first), count};
}
inline std::span<const WeightedClip> to_clips(const TendonWeightedClip* first, std::size_t count) {
  return {reinterpret_cast<const WeightedClip*>(first), count};
}

inline TendonPlayback to_c(const Playback& playback) {
  return {to_c(playback.clip), to_c(playback.wrap), playback.speed, playback.elapsed};
}

inline TendonEvent to_c(const Event& event) {
  return {
      to_c(event.name), event.seconds,    event.duration, event.value,
      event.weight,     to_c(event.clip), event.layer,    static_cast<TendonEventKind>(event.kind)};
}

/// A C function as an `EventHandler`.
struct EventCallback {
  TendonEventCallback callback;
  void* context;

  void operator()(const Event& event) const {
    const TendonEvent told = to_c(event);
    callback(context, &told);
  }
  /// Empty for no callback, which saves looking for events. It refers to this object.
  [[nodiscard]] EventHandler handler() const {
    return callback != nullptr ? EventHandler{*this} : EventHandler{};
  }
};

// --- Motion matching ---

inline Steering to_steering(const TendonSteering& steering) {
  return {to_vec3(steering.velocity),
          direction_of(steering.facing),
          position_if(steering.has_position, steering.position),
          steering.most_distance,
          steering.response_seconds,
          std::bit_cast<MatchFilter>(steering.filter)};
}

inline TendonMatchStatus to_c(const MatchStatus& status) {
  const auto& [query, velocity, jump_count] = status;
  TendonMatchStatus result{
      {{}, to_c(query.clip), query.seconds, std::bit_cast<TendonMatchFilter>(query.filter)},
      {velocity.x, velocity.y, velocity.z},
      jump_count};
  for (std::size_t point = 0; point < kMaxPathPoints; ++point)
    result.query.path[point] = std::bit_cast<TendonRootMotion>(query.path[point]);
  return result;
}

// --- Lists ---

/// A C array with each element converted. It is on the stack unless it is very long.
template <class Element>
class Converted {
 public:
  template <class From, class Convert>
  Converted(const From* first, std::size_t count, std::pmr::memory_resource* memory,
            const Convert& convert)
      : stack_{bytes_.data(), bytes_.size(), memory}, elements_{&stack_} {
    is_whole_ = accept(finds_memory([&] { elements_.reserve(count); }), kOutOfMemory);
    if (!is_whole_) return;
    for (const From& each : std::span{first, count}) elements_.push_back(convert(each));
  }

  /// False, with an error, if there was no memory for it.
  explicit operator bool() const { return is_whole_; }
  [[nodiscard]] std::span<const Element> span() const { return elements_; }

 private:
  static constexpr std::size_t kOnStack = 64;
  alignas(std::max_align_t) std::array<std::byte, kOnStack * sizeof(Element)> bytes_;
  std::pmr::monotonic_buffer_resource stack_;
  std::pmr::vector<Element> elements_;
  bool is_whole_ = false;
};

}  // namespace tendon::c
