#include "core/access.hpp"
#include "matching/matching.hpp"

namespace tendon {

Matching::Matching(const MotionMatcher& matcher)
    : Matching{matcher.database_,
               reinterpret_cast<std::byte*>(const_cast<detail::Row*>(matcher.rows_.data()))} {}

MotionMatcher::MotionMatcher(const MotionDatabase& database, std::pmr::memory_resource* memory)
    : database_{database}, rows_(Matching::size_in_rows(data_of(database).key), memory) {
  Matching{*this}.reset();
}

MotionMatcher::MotionMatcher(const MotionMatcher& other, std::pmr::memory_resource* memory)
    : database_{other.database_}, rows_{other.rows_, memory} {}

void MotionMatcher::steer(const Steering& steering, const Transform& placement) noexcept {
  Matching{*this}.steer(steering, placement);
}

RootMotion MotionMatcher::advance(float seconds, Scratch& scratch, EventHandler on_event) noexcept {
  return accept_step(seconds) ? Matching{*this}.advance(seconds, scratch, on_event) : RootMotion{};
}

MatchStatus MotionMatcher::status() const noexcept { return Matching{*this}.status(); }

void sample(const MotionMatcher& matcher, Pose& pose) noexcept {
  Matching{matcher}.sample(0, pose);
}

}  // namespace tendon
