// A saved character: a `SavedHeader`, its own floats, those that its springs keep, and the bytes of
// its `AnimatorState`. Those come last, since their size may differ by release.

#include <cstring>

#include "frame/parts.hpp"

namespace tendon {
namespace {

struct SavedHeader {
  static constexpr std::uint32_t kMagic = format::tag("TNCH");
  std::uint32_t magic;
  std::uint32_t version;
  std::uint64_t rig;        // A hash of its skeleton, IK and springs.
  std::uint32_t own_bytes;  // They start with the `BodyState`.
  std::uint32_t spring_bytes;

  bool operator==(const SavedHeader&) const = default;
};

static_assert(sizeof(SavedHeader) == 24);

SavedHeader header_of(const CharacterParts& parts, std::uint64_t rig) {
  return {SavedHeader::kMagic, 1, rig,
          static_cast<std::uint32_t>(parts.saved_floats().size_bytes()),
          static_cast<std::uint32_t>(parts.springs().kept().size_bytes())};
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
  const SavedHeader header = header_of(parts, rig_);
  auto out = bytes.begin();
  for (const std::span<const std::byte> part : std::initializer_list<std::span<const std::byte>>{
           std::as_bytes(std::span{&header, 1}), std::as_bytes(parts.saved_floats()),
           std::as_bytes(parts.springs().kept()),
           animator_ ? animator_->bytes() : std::span<const std::byte>{}})
    out = std::ranges::copy(part, out).out;
}

bool AnimatedCharacter::restore(std::span<const std::byte> saved, EventHandler on_loss) noexcept {
  if (saved.size() < sizeof(SavedHeader)) return false;
  const CharacterParts parts{*this};
  const auto header = read_at<SavedHeader>(saved, 0);
  const SavedHeader own_header = header_of(parts, rig_);
  saved = saved.subspan(sizeof header);
  if (header.magic != own_header.magic || header.version != own_header.version ||
      header.own_bytes < sizeof(BodyState) || header.own_bytes % sizeof(float) != 0 ||
      std::uint64_t{header.own_bytes} + header.spring_bytes > saved.size()) {
    return false;
  }
  const std::span<const std::byte> own = saved.first(header.own_bytes);
  const std::span<const std::byte> springs = saved.subspan(own.size(), header.spring_bytes);
  const std::span<const std::byte> rest = saved.subspan(own.size() + springs.size());
  // Only its animator can tell whether one with another rig is related.
  const bool is_same_rig = header == own_header;
  if (!is_sound(own) ||
      !(animator_ ? animator_->restore(rest, on_loss) : rest.empty() && is_same_rig))
    return false;
  if (is_same_rig) {
    std::ranges::copy(own, std::as_writable_bytes(parts.saved_floats()).begin());
    std::ranges::copy(springs, std::as_writable_bytes(parts.springs().kept()).begin());
  } else {
    for (std::size_t gaze = 0; gaze < gaze_count(); ++gaze) look_at({}, 0, gaze);
    for (std::size_t hand = 0; hand < hand_count(); ++hand) reach_for(hand, {.weight = 0});
    teleport(read_at<BodyState>(own, 0).placement);
  }
  frames_shown_ = 0;
  event_count_ = 0;
  return true;
}

}  // namespace tendon
