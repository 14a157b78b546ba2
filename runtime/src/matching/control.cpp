// Steering, searching and moving. The ideas are from Simon Clavet's talk "Motion Matching and the
// Road to Next-Gen Animation" and Daniel Holden's article "Code vs Data Driven Displacement".

#include <numbers>

#include "base/axes.hpp"
#include "base/elementary.hpp"
#include "blob/validate.hpp"
#include "core/access.hpp"
#include "core/mixer.hpp"
#include "matching/matching.hpp"
#include "play/gap.hpp"
#include "play/root_motion.hpp"
#include "tendon/sample.hpp"

namespace tendon {
namespace {

constexpr std::size_t kStateRows = format::blocks_for(sizeof(MatchState) / sizeof(float));

/// Searching more often mostly finds what is playing already.
constexpr float kSearchInterval = 0.1F;
/// A change of the stick by this share of the top speed is answered at once.
constexpr float kSuddenChange = 0.15F;
/// Below this share of it, the stick says nothing of which way to face.
constexpr float kDeadZone = 0.02F;
/// A longer step is cut up, so that it cannot run through the tail of a range.
constexpr float kLongestPiece = 0.1F;
constexpr float kLongestAdvance = 2;

// The character closes a gap in position or yaw at a rate, but by no more than a share of how far
// it moves anyway. That hides the correction, and a character that stands does not drift.
constexpr float kPullsASecond = 3;
constexpr float kMostPull = 0.5F;

bool are_all_within(const MatchMotion& motion) {
  const auto floats = std::bit_cast<std::array<float, sizeof motion / sizeof(float)>>(motion);
  return std::ranges::all_of(floats, [](float value) { return format::is_within(value); });
}

MatchMotion standing_at(const Transform& placement) {
  const Steering usual;
  MatchMotion motion{};
  motion.placement = placement;
  motion.most_distance = -1;
  motion.response_seconds = usual.response_seconds;
  motion.bias = usual.filter.bias;
  return motion;
}

glm::vec3 at_most(const glm::vec3& vector, float length) {
  const float own = glm::length(vector);
  return own > length ? vector * (length / own) : vector;
}

float nearest_turn(float radians) { return std::remainder(radians, 2 * std::numbers::pi_v<float>); }

constexpr float kQuickestResponse = 0.01F;
constexpr float kSlowestResponse = 10;

}  // namespace

std::size_t Matching::size_in_rows(const format::SkeletonKey& key) {
  return kStateRows + gap_size(key) / format::kLanes;
}

Matching::Matching(const MotionDatabase& database, std::byte* bytes,
                   const MatchOverrides& overrides)
    : asset_{database.asset()},
      data_{data_of(database)},
      overrides_{overrides},
      state_{*reinterpret_cast<MatchState*>(bytes)},
      now_{state_.motion},
      gap_{reinterpret_cast<float*>(bytes) + kStateRows * format::kLanes} {}

void Matching::reset() {
  state_ = {.elapsed = 0,
            .clip = data_.ranges[0].clip,
            .jump_count = 0,
            .required = 0,
            .excluded = 0,
            .motion = standing_at({})};
  restart(glm::vec3{0});
}

void Matching::restart(const glm::vec3& velocity) {
  now_.velocity = {transform_vector(to_matrix(now_.placement), velocity), glm::vec3{0}};
  now_.lead = {};
  now_.since_search = 0;
  now_.gap.fade = {};
  now_.feet = {};
  if (!are_all_within(now_)) now_ = standing_at({});
  if (const auto found = find_jump(data_, prepare_search(data_, scaled_query(), std::nullopt))) {
    const Moment start = moment_of(data_, found->frame);
    state_.clip = start.clip;
    state_.elapsed = start.seconds;
  }
}

bool Matching::is_valid(const MatchState& state) const {
  const MatchMotion& motion = state.motion;
  return are_all_within(motion) && std::abs(state.elapsed) <= kMaxPhase &&
         std::ranges::binary_search(data_.ranges, state.clip, {}, &format::MotionRange::clip) &&
         motion.response_seconds >= kQuickestResponse &&
         motion.response_seconds <= kSlowestResponse && motion.gap.fade.elapsed >= 0 &&
         motion.gap.fade.elapsed <= motion.gap.fade.duration;
}

void Matching::steer(const Steering& steering, const Transform& placement) {
  MatchMotion steered = now_;
  steered.placement = placement;
  steered.wanted_velocity = steering.velocity;
  steered.game_position = steering.position.value_or(placement.translation);
  steered.most_distance =
      steering.position ? std::clamp(steering.most_distance, 0.0F, kMaxMagnitude) : -1;
  steered.response_seconds =
      std::clamp(steering.response_seconds, kQuickestResponse, kSlowestResponse);
  steered.bias = std::clamp(steering.filter.bias, 0.0F, kMaxMagnitude);
  const bool goes =
      glm::length(steering.velocity) > kDeadZone * top_speed() * std::abs(placement.scale.x);
  steered.wanted_facing = steering.facing.value_or(goes ? steering.velocity : glm::vec3{0});
  if (!accept(are_all_within(steered), "steering with a NaN, or a number beyond 1e9, was ignored"))
    return;
  now_ = steered;
  state_.required = steering.filter.required;
  state_.excluded = steering.filter.excluded;
}

void Matching::teleport(const Transform& placement) {
  const glm::quat turn = placement.rotation * glm::conjugate(now_.placement.rotation);
  MatchMotion moved = now_;
  moved.placement = placement;
  moved.game_position = placement.translation;
  moved.feet = {};
  for (glm::vec3* vector : {&moved.wanted_velocity, &moved.wanted_facing, &moved.searched_velocity,
                            &moved.velocity.value, &moved.velocity.rate})
    *vector = turn * *vector;
  now_ = are_all_within(moved) ? moved : standing_at({});
}

Clip Matching::clip(std::uint32_t index) const {
  return overrides_.clips.empty() ? asset_.clip(index) : overrides_.clips[index];
}

// The end of any clip but a loop is a tail, and so is never reached unless no frame has the tags.
Playback Matching::playback() const {
  const Clip playing = clip(state_.clip);
  return {playing, playing.wrap() == Wrap::kPingPong ? Wrap::kClamp : playing.wrap(), 1,
          state_.elapsed};
}

Moment Matching::moment() const {
  const Playback playing = playback();
  return {state_.clip, clip_time(playing.clip, playing.elapsed, playing.wrap)};
}

glm::vec3 Matching::along_ground(const glm::vec3& in_world) const {
  const glm::vec3 up = up_vector(data_.key.up);
  const glm::vec3 in_model = transform_vector(inverse(to_matrix(now_.placement)), in_world);
  return in_model - up * glm::dot(in_model, up);
}

// It is within half a turn of the present lead, so that the facing eases the short way round.
float Matching::wanted_lead() const {
  const glm::vec3 facing = along_ground(now_.wanted_facing);
  if (facing == glm::vec3{0}) return now_.lead.value;
  const float sine = glm::dot(glm::cross(data_.forward, facing), up_vector(data_.key.up));
  const float yaw = elementary::atan2(sine, glm::dot(data_.forward, facing));
  return now_.lead.value + nearest_turn(yaw - now_.lead.value);
}

// The path starts at the game's position, so the search itself does much of the catching up.
MatchQuery Matching::query() const {
  MatchQuery query{.clip = clip(state_.clip),
                   .seconds = moment().seconds,
                   .filter = {state_.required, state_.excluded, now_.bias}};
  const glm::vec3 start =
      now_.most_distance < 0 ? glm::vec3{0} : now_.game_position - now_.placement.translation;
  const float lead = wanted_lead();
  for (std::size_t point = 0; point < data_.path_seconds.count; ++point) {
    const float ahead = data_.path_seconds[point];
    query.path[point] = {
        along_ground(
            start +
            now_.velocity.after(ahead, now_.wanted_velocity, now_.response_seconds).integral),
        now_.lead.after(ahead, lead, now_.response_seconds).easing.value};
  }
  return query;
}

MatchQuery Matching::scaled_query() const {
  MatchQuery scaled = query();
  for (RootMotion& point : scaled.path) point.translation /= overrides_.size;
  return scaled;
}

MatchStatus Matching::status() const { return {query(), now_.velocity.value, state_.jump_count}; }

RootMotion Matching::advance(float seconds, Scratch& scratch, EventHandler on_event) {
  seconds = std::min(seconds, kLongestAdvance);
  const int pieces = static_cast<int>(std::ceil(seconds / kLongestPiece));
  RootMotion motion;
  for (int left = pieces - 1; left >= 0; --left) {
    const float piece = seconds / static_cast<float>(pieces);
    motion = followed_by(motion, step(piece, piece * static_cast<float>(left), scratch, on_event),
                         data_.key.up);
  }
  if (foot_count() > 0) {
    Pose& pose = borrow(scratch, kMatchPoses, kMaxJoints);
    sample_unlocked(0, pose);
    lock_feet(seconds, now_.placement, now_.feet, false, pose);
  }
  if (are_all_within(now_)) return motion;
  // Only a placement or a clip that is beyond what floats can hold comes here.
  now_ = standing_at({});
  return {};
}

RootMotion Matching::keep_near_game(const Transform& start, RootMotion motion, bool is_playing) {
  const MatchMotion before = now_;
  now_.placement = start;
  if (now_.most_distance >= 0) {
    const glm::vec3 gap = gap_after(motion, now_.game_position);
    motion.translation += gap - at_most(gap, now_.most_distance * leg_length());
  }
  now_.placement = apply(motion, start, data_.key.up);
  if (!is_playing)
    now_.most_distance = -1;  // A position that is not renewed then holds nothing back.
  if (are_all_within(now_)) return motion;
  now_ = before;
  return {};
}

// Along the ground, in model space.
glm::vec3 Matching::gap_after(const RootMotion& motion, const glm::vec3& goal) const {
  const glm::vec3 up = up_vector(data_.key.up);
  return along_ground(goal - now_.placement.translation) - motion.translation +
         up * glm::dot(motion.translation, up);
}

RootMotion Matching::step(float seconds, float seconds_left, Scratch& scratch,
                          EventHandler on_event) {
  now_.velocity = now_.velocity.after(seconds, now_.wanted_velocity, now_.response_seconds).easing;
  now_.lead = now_.lead.after(seconds, wanted_lead(), now_.response_seconds).easing;

  Playback playing = playback();
  const Step played = playing.advance(seconds);
  state_.elapsed = std::min(playing.elapsed, kMaxPhase);
  for_each_event(played, on_event);
  RootMotion motion = root_motion(played);
  now_.gap.advance(seconds, motion);
  motion = corrected(motion, seconds, seconds_left);
  now_.placement = apply(motion, now_.placement, data_.key.up);
  now_.lead.value = nearest_turn(now_.lead.value - motion.yaw);

  now_.since_search += seconds;
  if (is_search_due()) search(scratch);
  return motion;
}

RootMotion Matching::corrected(RootMotion motion, float seconds, float seconds_left) const {
  const float pull = 1 - elementary::exp(-kPullsASecond * seconds);
  const float stride = glm::length(motion.translation);
  const float most_turn = kMostPull * (std::abs(motion.yaw) + stride / leg_length());
  motion.yaw += std::clamp((now_.lead.value - motion.yaw) * pull, -most_turn, most_turn);
  if (now_.most_distance < 0) return motion;

  const glm::vec3 gap = gap_after(motion, now_.game_position - now_.velocity.value * seconds_left);
  const glm::vec3 gap_left = gap - at_most(gap * pull, kMostPull * stride);
  motion.translation += gap - at_most(gap_left, now_.most_distance * leg_length());
  return motion;
}

bool Matching::is_search_due() const {
  constexpr float kRounding = 1e-4F;  // Six steps of 1/60 s must count as an interval.
  if (now_.since_search >= kSearchInterval - kRounding) return true;
  const glm::vec3 change = along_ground(now_.wanted_velocity - now_.searched_velocity);
  if (glm::length(change) > kSuddenChange * top_speed()) return true;
  const std::optional<NearestFrame> nearest = find_frame(data_, moment());
  return !nearest || nearest->range->is_tail != 0;
}

void Matching::search(Scratch& scratch) {
  now_.since_search = 0;
  now_.searched_velocity = now_.wanted_velocity;
  MatchQuery wanted = scaled_query();
  PreparedSearch prepared = prepare_search(data_, wanted, moment());
  std::optional<kernels::Found> jump = find_jump(data_, prepared);
  if (!jump && !prepared.playing) {
    report_misuse("no frame has the tags that were asked for, so they were ignored");
    wanted.filter.required = wanted.filter.excluded = 0;
    jump = find_jump(data_, prepare_search(data_, wanted, moment()));
  }
  if (jump) jump_to(moment_of(data_, jump->frame), scratch);
}

}  // namespace tendon
