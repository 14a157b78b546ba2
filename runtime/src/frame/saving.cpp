// A saved character: a `SavedHeader`, its own floats, those that its springs keep, and the bytes of
// its `AnimatorState`. Those come last, since their size may differ by release.

#include <cstring>

#include "frame/parts.hpp"

namespace tendon {
namespace {

struct SavedHeader {
  std::uint32_t magic;
  std::uint32_t version;
  std::uint64_t skeleton;  // Its hash.
  std::uint16_t foot_count;
  std::uint16_t gaze_count;
  std::uint16_t hand_count;
  std::uint16_t has_animator;
  std::uint32_t spring_count;
  std::uint32_t spring_floats;

  bool operator==(const SavedHeader&) const = default;
};

static_assert(sizeof(SavedHeader) == 32);

SavedHeader header_of(const CharacterParts& parts) {
  const AnimatedCharacter& character = parts.character();
  return {format::tag("TNCH"),
          1,
          data_of(character.asset().skeleton()).key.hash,
          static_cast<std::uint16_t>(character.foot_count()),
          static_cast<std::uint16_t>(character.gaze_count()),
          static_cast<std::uint16_t>(character.hand_count()),
          static_cast<std::uint16_t>(character.has_animator()),
          parts.springs().exists() ? parts.springs().layout().data().springs.count : 0,
          static_cast<std::uint32_t>(parts.springs().kept().size())};
}

template <class Value>
Value read_at(std::span<const std::byte> bytes, std::size_t offset) {
  Value value;
  std::memcpy(&value, &bytes[offset], sizeof value);
  return value;
}

/// The solvers recover from any number in the springs, so only the character's own are checked.
bool is_sound(std::span<const std::byte> floats) {
  for (std::size_t at = 0; at < floats.size(); at += sizeof(float)) {
    if (!is_finite(read_at<float>(floats, at))) return false;
  }
  const glm::quat rotation = read_at<BodyState>(floats, 0).placement.rotation;
  return std::abs(glm::dot(rotation, rotation) - 1) < 1e-3F;
}

}  // namespace

std::size_t AnimatedCharacter::saved_size() const noexcept {
  const CharacterParts parts{*this};
  return sizeof(SavedHeader) + parts.saved_floats().size_bytes() +
         parts.springs().kept().size_bytes() + (animator_ ? animator_->bytes().size() : 0);
}

void AnimatedCharacter::save(std::span<std::byte> bytes) const noexcept {
  require(bytes.size() >= saved_size(), "the buffer is too short for the character");
  const CharacterParts parts{*this};
  const SavedHeader header = header_of(parts);
  auto out = bytes.begin();
  for (const std::span<const std::byte> part : std::initializer_list<std::span<const std::byte>>{
           std::as_bytes(std::span{&header, 1}), std::as_bytes(parts.saved_floats()),
           std::as_bytes(parts.springs().kept()),
           animator_ ? animator_->bytes() : std::span<const std::byte>{}})
    out = std::ranges::copy(part, out).out;
}

bool AnimatedCharacter::restore(std::span<const std::byte> saved) noexcept {
  const CharacterParts parts{*this};
  const std::span<std::byte> own = std::as_writable_bytes(parts.saved_floats());
  const std::span<std::byte> springs = std::as_writable_bytes(parts.springs().kept());
  const std::size_t animator_start = sizeof(SavedHeader) + own.size() + springs.size();
  if (saved.size() < animator_start || read_at<SavedHeader>(saved, 0) != header_of(parts))
    return false;
  const std::span<const std::byte> saved_own = saved.subspan(sizeof(SavedHeader), own.size());
  const std::span<const std::byte> rest = saved.subspan(animator_start);
  if (!is_sound(saved_own) || !(animator_ ? animator_->restore(rest) : rest.empty())) return false;
  std::ranges::copy(saved_own, own.begin());
  std::ranges::copy(saved.subspan(animator_start - springs.size(), springs.size()),
                    springs.begin());
  frames_shown_ = 0;
  event_count_ = 0;
  return true;
}

}  // namespace tendon
