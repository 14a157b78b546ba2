// The order in which a range of characters runs, and what is fetched ahead for each.

#include "animator/machine.hpp"
#include "base/prefetch.hpp"
#include "frame/batch.hpp"

namespace tendon {
namespace {

/// Long enough to fill the batches of several kinds and levels of detail, and short enough for the
/// characters' first lines to stay in the cache.
constexpr std::size_t kRun = 256;

struct Entry {
  CharacterParts character;
  std::size_t index;
};

/// Brings those that are alike together, in the order of their first appearance.
void group(std::span<Entry> entries) {
  for (auto first = entries.begin(); first != entries.end();) {
    const CharacterParts leader = first->character;
    // Any order within a group gives the same result, and this one keeps the usual case in place.
    for (auto other = ++first; other != entries.end(); ++other) {
      if (other->character.is_like(leader)) std::iter_swap(first++, other);
    }
  }
}

void show(const Entry& entry, const ListedLayers& listed, CharacterBatch& batch) {
  const AnimatedCharacter& character = entry.character.character();
  Pose& pose = batch.add(entry.character, entry.index);
  if (!batch.runs(FrameStage::kSample)) return;
  if (!character.has_animator()) return pose.reset();
  Machine{character.animator()}.sample(0, pose, batch.scratch(),
                                       std::span{listed.mixes}.first(listed.count));
}

// Each round takes five characters one step on, so that the memory for each step has arrived.
/// Null if there is none. The index may have wrapped round.
const AnimatorState* animator_to_run(std::span<const Entry> entries, std::size_t at,
                                     const Frame& frame) {
  if (at >= entries.size() || frame.first > FrameStage::kSample) return nullptr;
  const AnimatedCharacter& character = entries[at].character.character();
  return character.has_animator() ? &character.animator() : nullptr;
}

void run(std::span<const Entry> entries, const Frame& frame, GroundFinder find_ground,
         CharacterBatch& batch) {
  const auto animator_at = [&](std::size_t at) { return animator_to_run(entries, at, frame); };
  const auto is_shown = [&](std::size_t at) {
    return frame.last != FrameStage::kMove && entries[at].character.character().detail().is_shown;
  };
  std::array<ListedLayers, 2> listed;
  for (std::size_t round = 0; round < entries.size() + 4; ++round) {
    if (round < entries.size()) entries[round].character.fetch_state();
    if (const AnimatorState* state = animator_at(round - 1)) Machine{*state}.fetch_clip_headers();
    if (const AnimatorState* state = animator_at(round - 2)) Machine{*state}.fetch_clip_tables();
    if (const std::size_t at = round - 3; at < entries.size()) {
      const auto& [parts, index] = entries[at];
      if (batch.runs(FrameStage::kMove))
        parts.advance(frame.seconds, batch.scratch(), find_ground, index);
      if (parts.character().detail().is_shown) parts.note_shown();
      if (const AnimatorState* state = animator_at(at); state != nullptr && is_shown(at))
        Machine{*state}.fetch_frames(listed[at % 2]);
    }
    if (const std::size_t at = round - 4; at < entries.size() && is_shown(at))
      show(entries[at], listed[at % 2], batch);
  }
}

template <class CharacterAt>
void animate_range(const CharacterAt& character_at, std::size_t count, std::size_t begin,
                   std::size_t end, Frame frame, FrameScratch& scratch, GroundFinder find_ground) {
  require(begin <= end && end <= count, "the range is not within the characters");
  require(frame.first <= frame.last, "a frame's first stage is after its last");
  frame.seconds = accept_step(frame.seconds) ? std::min(frame.seconds, kMaxMagnitude) : 0;
  CharacterBatch batch{frame, scratch, find_ground};
  require(frame.palettes.size() >= end * batch.palette_size(),
          "the buffer is too short for the characters' palettes");
  for (; begin < end; begin += kRun) {
    union Entries {  // Clearing them would cost a lone character more than its solvers do.
      Entries() {}
      std::array<Entry, kRun> all;
    } storage;
    const std::span entries{storage.all.data(), std::min(kRun, end - begin)};
    for (std::size_t at = 0; at < entries.size(); ++at) {
      const AnimatedCharacter* character = character_at(begin + at);
      require(character != nullptr, "a character is null");
      prefetch(character, sizeof *character);
      entries[at] = {CharacterParts{*character}, begin + at};
    }
    group(entries);
    run(entries, frame, find_ground, batch);
  }
  batch.finish();
}

}  // namespace

void AnimatedCharacter::animate(const Frame& frame, FrameScratch& scratch,
                                GroundFinder find_ground) noexcept {
  animate_characters(std::span{this, 1}, 0, 1, frame, scratch, find_ground);
}

void animate_characters(std::span<AnimatedCharacter> characters, std::size_t begin, std::size_t end,
                        const Frame& frame, FrameScratch& scratch,
                        GroundFinder find_ground) noexcept {
  animate_range([&](std::size_t index) { return &characters[index]; }, characters.size(), begin,
                end, frame, scratch, find_ground);
}

void animate_characters(std::span<AnimatedCharacter* const> characters, std::size_t begin,
                        std::size_t end, const Frame& frame, FrameScratch& scratch,
                        GroundFinder find_ground) noexcept {
  animate_range([&](std::size_t index) { return characters[index]; }, characters.size(), begin, end,
                frame, scratch, find_ground);
}

}  // namespace tendon
