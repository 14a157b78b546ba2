#pragma once

#include <cstring>
#include <optional>

#include "animator/layout.hpp"

namespace tendon {

/// The bytes that an `AnimatorState` gave, perhaps under another description. They need not be
/// aligned.
class Save {
 public:
  /// Nothing unless every part is sound. Release 1.1 saved no names, so its bytes must be of the
  /// same animator as `own`, which are those of any of its states.
  static std::optional<Save> read(std::span<const std::byte> saved, std::span<const std::byte> own);

  [[nodiscard]] const StateShape& shape() const { return shape_; }
  /// If so, everything has the number that it has in `own`.
  [[nodiscard]] bool is_same_animator() const { return is_same_animator_; }

  [[nodiscard]] StateHeader header() const { return at<StateHeader>(0); }
  [[nodiscard]] LayerState layer(std::size_t index) const {
    return at<LayerState>(StateShape::layer_at(index));
  }
  [[nodiscard]] LayerNotes notes(std::size_t index) const;
  [[nodiscard]] EndedSlot ended(std::size_t index) const {
    return at<EndedSlot>(shape_.ended_at(index));
  }
  [[nodiscard]] float parameter(std::size_t id) const { return at<float>(shape_.parameter_at(id)); }
  [[nodiscard]] std::optional<float> pending(std::size_t id) const;
  [[nodiscard]] std::span<const std::byte> gap() const;
  [[nodiscard]] std::span<const std::byte> matching() const;

  [[nodiscard]] std::string_view parameter_name(std::size_t id) const { return name(id); }
  [[nodiscard]] std::string_view mask_name(std::size_t mask) const {
    return name(shape_.parameters + mask);
  }
  [[nodiscard]] std::string_view layer_name(std::size_t index) const {
    return name(first_name_of(index));
  }
  [[nodiscard]] std::string_view state_name(std::size_t index, std::size_t state) const {
    return name(first_name_of(index) + 1 + state);
  }
  [[nodiscard]] std::string_view slot_name(std::size_t index, std::size_t voice) const;
  [[nodiscard]] std::size_t state_count(std::size_t index) const;

 private:
  template <class Value>
  static Value value_at(std::span<const std::byte> bytes, StateShape::Offset offset) {
    Value value;
    std::memcpy(&value, &bytes[offset], sizeof value);
    return value;
  }
  template <class Value>
  [[nodiscard]] Value at(StateShape::Offset offset) const {
    return value_at<Value>(bytes_, offset);
  }

  [[nodiscard]] bool has_notes() const { return bytes_.size() == named_.size(); }
  [[nodiscard]] std::string_view name(std::size_t index) const;
  [[nodiscard]] std::size_t first_name_of(std::size_t layer) const;
  [[nodiscard]] bool has_sound_names() const;
  [[nodiscard]] bool has_sound_notes() const;
  [[nodiscard]] bool is_sound() const;

  std::span<const std::byte> bytes_;
  std::span<const std::byte> named_;  // The same, or for a save of release 1.1 `own`.
  StateShape shape_{};
  bool is_same_animator_ = false;
};

bool is_sound(const Fade& fade);
bool is_sound(const LayerState& layer, std::size_t state_count, std::size_t mask_count);
/// The first are parameters, and the others padding or a gap.
bool are_sound_floats(std::span<const std::byte> bytes, std::size_t parameters);

}  // namespace tendon
