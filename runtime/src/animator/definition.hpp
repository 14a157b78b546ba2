#pragma once

#include <algorithm>
#include "base/prefetch.hpp"
#include "blob/animator_format.hpp"
#include "core/access.hpp"
#include "matching/matching.hpp"
#include "tendon/clip_overrides.hpp"

namespace tendon {

inline const format::Layer& layer_at(const Animator& animator, std::size_t layer) {
  return element_at(data_of(animator).layers, layer);
}

/// What never changes in an animator, whichever section or override it comes from.
class Definition {
 public:
  explicit Definition(const Animator& animator) : animator_{animator}, data_{data_of(animator)} {}

  [[nodiscard]] const format::Animator& data() const { return data_; }
  [[nodiscard]] const format::AnimatorExtras* extras() const { return animator_.extras_; }
  [[nodiscard]] const format::SkeletonKey& key() const {
    return animator_.overrides_ != nullptr ? data_of(animator_.overrides_->skeleton_).key
                                           : data_.key;
  }
  [[nodiscard]] std::size_t layer_count() const { return data_.layers.count; }
  [[nodiscard]] const format::Layer& layer(std::size_t index) const { return data_.layers[index]; }

  [[nodiscard]] Clip clip(std::size_t index) const {
    if (animator_.overrides_ != nullptr) return animator_.overrides_->clips_[index];
    return asset_clip(index);
  }
  /// As it is if nothing overrides it.
  [[nodiscard]] Clip own_clip(std::size_t index) const {
    const ClipOverrides* overrides = animator_.overrides_;
    if (overrides == nullptr || overrides->bound_clips_.empty()) return asset_clip(index);
    return overrides->bound_clips_[index].clip();
  }
  [[nodiscard]] Clip asset_clip(std::size_t index) const {
    return view_of<Clip>(format::section_data<format::Clip>(data_of(animator_.asset_),
                                                            animator_.clip_sections_[index]));
  }

  /// Empty for `kNone`.
  [[nodiscard]] std::span<const float> mask(std::uint16_t index) const {
    if (index == format::kNone) return {};
    const ClipOverrides* overrides = animator_.overrides_;
    if (overrides != nullptr && !overrides->bound_masks_.empty())
      return overrides->bound_masks_[index];
    return animator_.asset_.mask(index).weights;
  }

  /// Null for a state that has no more than one plain blend.
  [[nodiscard]] const format::StateExtras* tree(std::size_t layer, std::size_t state) const {
    if (extras() == nullptr) return nullptr;
    const format::StateExtras& tree = extras()->layers[layer].states[state];
    return tree.blends.count != 0 ? &tree : nullptr;
  }

  [[nodiscard]] std::uint16_t fade_mask(std::size_t index,
                                        const format::Transition& transition) const {
    if (extras() == nullptr) return format::kNone;
    return extras()->layers[index].fade_masks[&transition - layer(index).transitions.begin()];
  }

  [[nodiscard]] bool has_timing() const { return animator_.timing_ != nullptr; }
  /// How long a trigger stays set, or the half-life of any other parameter. Or 0.
  [[nodiscard]] float seconds_of(ParameterId id) const {
    return has_timing() ? animator_.timing_->parameter_seconds[id] : 0;
  }
  [[nodiscard]] bool is_trigger(ParameterId id) const {
    return data_.parameters[id].is_trigger != 0;
  }
  [[nodiscard]] format::TransitionTiming timing(std::size_t index,
                                                const format::Transition& transition) const {
    if (!has_timing()) return {};
    return animator_.timing_->layers[index][&transition - layer(index).transitions.begin()];
  }

  [[nodiscard]] bool gives_root_motion(std::size_t layer) const {
    return extras() != nullptr ? extras()->layers[layer].gives_root_motion != 0 : layer == 0;
  }

  /// Empty unless a state matches.
  [[nodiscard]] const MotionDatabase& database() const { return animator_.database_; }
  [[nodiscard]] bool is_matching(std::size_t layer, std::size_t state) const {
    return database() && extras()->layers[layer].matching_state == state;
  }
  [[nodiscard]] MatchOverrides match_overrides() const {
    const ClipOverrides* overrides = animator_.overrides_;
    return overrides != nullptr
               ? MatchOverrides{overrides->clips_, overrides->feet_, overrides->size_}
               : MatchOverrides{};
  }

  [[nodiscard]] bool has_inertia() const {
    return std::ranges::any_of(data_.layers, [](const format::Layer& layer) {
      return std::ranges::any_of(layer.transitions, &format::Transition::inertial);
    });
  }

  /// Asks the cache for the start of it, and for the list of clips.
  void fetch(std::size_t bytes) const {
    prefetch(&data_, bytes);
    prefetch(animator_.clip_sections_, 2 * kCacheLine);
  }
  /// Of the state machine's section, which tells whether a saved state is of this very animator.
  [[nodiscard]] std::uint64_t hash() const {
    const std::size_t size =
        format::sections_tagged(data_of(animator_.asset_), format::Animator::kTag)[0].size;
    return format::hash({reinterpret_cast<const std::byte*>(&data_), size});
  }

 private:
  const Animator& animator_;
  const format::Animator& data_;
};

}  // namespace tendon
