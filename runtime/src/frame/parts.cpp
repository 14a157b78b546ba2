#include "frame/parts.hpp"

#include "animator/machine.hpp"
#include "base/axes.hpp"
#include "base/prefetch.hpp"
#include "ik/goals.hpp"

namespace tendon {

void CharacterParts::fetch_state() const {
  prefetch(std::span{self_->floats_});
  if (self_->animator_) Machine::fetch_state(*self_->animator_);
}

void CharacterParts::advance(float seconds, Scratch& scratch, GroundFinder find_ground,
                             std::size_t index) const {
  AnimatedCharacter& self = *self_;
  if (self.detail_.is_shown) {
    self.frames_shown_ = std::min(self.frames_shown_ + 1, 2);
    if (self.poses_.size() == 2) {
      std::swap(self.poses_[0], self.poses_[1]);
      shown().before = shown().last;
    }
  }
  self.event_count_ = 0;
  const auto collect = [&self](const Event& event) {
    if (accept(self.event_count_ < self.events_.size(),
               "an event was lost: raise most_events in the character's setup"))
      self.events_[self.event_count_++] = event;
  };
  body().motion =
      self.animator_ ? self.animator_->advance(seconds, scratch, collect) : RootMotion{};
  if (self.is_moved_by_game_) return;
  self.move(body().motion);
  if (!find_ground) return;
  Transform placement = body().placement;
  const std::optional<Ground> ground = find_ground(placement.translation, index);
  if (!ground || !accept_ground(ground->height, ground->normal)) return;
  placement.translation[up() == UpAxis::kY ? 1 : 2] = ground->height;
  self.set_placement(placement);
}

void CharacterParts::note_shown() const {
  if (kept_poses() == 2) shown().last = body().placement;
}

void CharacterParts::travel(const glm::vec3& by) const {
  // Further than this, the way itself may be beyond a float.
  if (!(glm::length(by) < kMaxMagnitude)) {
    self_->springs_.reset();
    return restart_feet();
  }
  for (FootState& foot : feet()) {
    if (foot.hold.is_planted != 0) foot.hold.place -= by;
  }
  springs().add_travel(by);
}

void CharacterParts::restart_feet() const {
  for (FootState& foot : feet()) {
    foot.hold = {};
    foot.stance = {};
    foot.has_lift = 0;
  }
}

}  // namespace tendon
