// What a game tells a character, and asks of it.

#include <utility>

#include "tendon/character.hpp"

#include <memory>

#include "animator/machine.hpp"
#include "base/axes.hpp"
#include "base/weights.hpp"
#include "blob/pose_layout.hpp"
#include "frame/parts.hpp"
#include "ik/goals.hpp"
#include "tendon/blend.hpp"

namespace tendon {
namespace {

constexpr format::Ik kNoIk{{}, format::kNone, 0, {}, {}, {}};

/// Of every section that the solvers read.
std::uint64_t hash_of_rig(const Asset& asset) {
  const format::Header& header = data_of(asset);
  constexpr std::array kTags{format::Skeleton::kTag, format::Ik::kTag, format::Springs::kTag,
                             format::SpringCentres::kTag};
  std::array<std::uint64_t, kTags.size()> hashes{};
  for (std::size_t i = 0; i < kTags.size(); ++i) {
    for (const format::Section& section : format::sections_tagged(header, kTags[i]))
      hashes[i] += format::hash({&format::section_data<std::byte>(header, section), section.size});
  }
  return format::hash(std::as_bytes(std::span{hashes}));
}

const format::Ik* ik_of(const Asset& asset) {
  require(static_cast<bool>(asset.skeleton()), "a character needs an asset with a skeleton");
  const auto* ik = format::find_section<format::Ik>(data_of(asset));
  return ik != nullptr ? ik : &kNoIk;
}

float rest_length(const format::IkLimb& limb, const Skeleton& skeleton) {
  const auto place = [&](JointId joint) {
    return compose_chain(data_of(skeleton), joint, [&](JointId id) { return skeleton.rest(id); })
        .translation();
  };
  return glm::distance(place(limb.root), place(limb.middle)) +
         glm::distance(place(limb.middle), place(limb.end));
}

/// With a rotation of unit length. Nothing if it cannot be used.
std::optional<Transform> accepted(Transform placement) {
  if (!accept_placement(placement)) return std::nullopt;
  // Normalising one that is already of unit length would change its last bits.
  if (std::abs(glm::dot(placement.rotation, placement.rotation) - 1) > 1e-5F)
    placement.rotation = glm::quat{glm::normalize(glm::dquat{placement.rotation})};
  return placement;
}

template <class Part>
Part& part_at(std::span<Part> parts, std::size_t index) {
  require(index < parts.size(),
          "the character has no such foot, gaze or hand; its description declares them");
  return parts[index];
}

}  // namespace

AnimatedCharacter::AnimatedCharacter(const Asset& asset, const CharacterSetup& setup,
                                     std::pmr::memory_resource* memory)
    : rig_{hash_of_rig(asset)},
      is_moved_by_game_{setup.is_moved_by_game},
      asset_{asset},
      ik_{ik_of(asset)},
      floats_(CharacterParts::float_count(*ik_), memory),
      springs_{asset, memory},
      poses_{memory},
      events_(setup.most_events, memory) {
  const Skeleton skeleton = asset.skeleton();
  if (const std::optional<Animator> animator =
          setup.animator ? setup.animator : Animator::of(asset)) {
    require(data_of(animator->skeleton()).key == data_of(skeleton).key,
            "the animator belongs to another skeleton");
    animator_.emplace(*animator, memory);
  }
  const auto kept = static_cast<std::size_t>(setup.kept_poses);
  poses_.reserve(kept);
  while (poses_.size() < kept) poses_.emplace_back(skeleton, memory);
  const CharacterParts parts{*this};
  parts.shown() = {};
  parts.body() = {};
  for (std::size_t foot = 0; foot < foot_count(); ++foot)
    parts.feet()[foot].leg_length = rest_length(ik_->feet[foot].leg, skeleton);
}

AnimatedCharacter::AnimatedCharacter(const AnimatedCharacter& other,
                                     std::pmr::memory_resource* memory)
    : rig_{other.rig_},
      detail_{other.detail_},
      is_moved_by_game_{other.is_moved_by_game_},
      frames_shown_{other.frames_shown_},
      asset_{other.asset_},
      ik_{other.ik_},
      floats_{other.floats_, memory},
      springs_{other.springs_, memory},
      poses_{memory},
      events_{other.events_, memory},
      event_count_{other.event_count_} {
  if (other.animator_) animator_.emplace(*other.animator_, memory);
  poses_.reserve(other.poses_.size());
  for (const Pose& pose : other.poses_) poses_.emplace_back(pose, memory);
}

AnimatorState& AnimatedCharacter::animator() noexcept {
  return const_cast<AnimatorState&>(std::as_const(*this).animator());
}

const AnimatorState& AnimatedCharacter::animator() const noexcept {
  if (!animator_) detail::misuse("the character has no animator: import it with a description");
  return *animator_;
}

const RootMotion& AnimatedCharacter::root_motion() const noexcept {
  return CharacterParts{*this}.body().motion;
}

const Transform& AnimatedCharacter::placement() const noexcept {
  return CharacterParts{*this}.body().placement;
}

void AnimatedCharacter::set_placement(const Transform& placement) noexcept {
  const std::optional<Transform> given = accepted(placement);
  if (!given) return;
  const CharacterParts parts{*this};
  parts.travel(given->translation - parts.body().placement.translation);
  parts.body().placement = *given;
}

void AnimatedCharacter::move(const RootMotion& motion) noexcept {
  const CharacterParts parts{*this};
  auto& [placement, remainder, last_motion] = parts.body();
  const Transform moved =
      apply(motion, {.rotation = placement.rotation, .scale = placement.scale}, parts.up());
  const glm::vec3 step = moved.translation + remainder;
  const glm::vec3 sum = placement.translation + step;
  if (!accept_placement(sum)) return;
  parts.travel(moved.translation);
  remainder = step - (sum - placement.translation);  // As in Kahan's summation.
  placement = {sum, moved.rotation, placement.scale};
}

void AnimatedCharacter::teleport(const Transform& placement) noexcept {
  const std::optional<Transform> given = accepted(placement);
  if (!given) return;
  const CharacterParts parts{*this};
  parts.body().placement = *given;
  parts.body().remainder = glm::vec3{0};
  parts.restart_feet();
  for (FootState& foot : parts.feet()) foot.has_ground = 0;
  springs_.reset();
  frames_shown_ = 0;
  if (animator_ && animator_->animator().has_matching())
    Machine{*animator_}.matching().teleport(*given);
}

std::size_t AnimatedCharacter::foot_count() const noexcept { return ik_->feet.count; }
std::size_t AnimatedCharacter::gaze_count() const noexcept { return ik_->gazes.count; }
std::size_t AnimatedCharacter::hand_count() const noexcept { return ik_->hands.count; }

glm::vec3 AnimatedCharacter::foot_position(std::size_t foot) const noexcept {
  return placement().translation + part_at(CharacterParts{*this}.feet(), foot).stance.ankle;
}

bool AnimatedCharacter::is_planted(std::size_t foot) const noexcept {
  return part_at(CharacterParts{*this}.feet(), foot).hold.is_planted != 0;
}

void AnimatedCharacter::set_ground(std::size_t foot, const std::optional<Ground>& ground) noexcept {
  FootState& state = part_at(CharacterParts{*this}.feet(), foot);
  const bool is_known = ground && accept_ground(ground->height, ground->normal);
  state.has_ground = is_known ? 1 : 0;
  if (is_known) state.ground = *ground;
}

void AnimatedCharacter::look_at(const glm::vec3& target, float weight, std::size_t gaze) noexcept {
  kernels::Goal& goal = part_at(CharacterParts{*this}.gazes(), gaze);
  if (accept_target(target)) goal = goal_of(target, weight);
}

void AnimatedCharacter::reach_for(std::size_t hand, const HandTarget& target) noexcept {
  HandState& state = part_at(CharacterParts{*this}.hands(), hand);
  if (!accept_target(target.position)) return;
  const kernels::LimbGoal goal = goal_of(TwoBoneIk{.target = target.position,
                                                   .pole = target.pole,
                                                   .weight = target.weight,
                                                   .end_rotation = target.rotation});
  const glm::vec4& q = goal.end_rotation;
  state = {goal.target, {q.w, q.x, q.y, q.z}, goal.pole, goal.has_pole ? 1.0F : 0.0F, goal.weight};
}

void AnimatedCharacter::set_detail(const CharacterDetail& detail) noexcept {
  // What is switched off starts again when it comes back.
  if (!detail.has_feet || !detail.is_shown) CharacterParts{*this}.restart_feet();
  if (!detail.has_springs || !detail.is_shown) springs_.reset();
  if (!detail.is_shown) frames_shown_ = 0;
  detail_ = detail;
}

Pose& AnimatedCharacter::pose() noexcept { return const_cast<Pose&>(std::as_const(*this).pose()); }

const Pose& AnimatedCharacter::pose() const noexcept {
  require(!poses_.empty(), "the character keeps no pose: set kept_poses in its setup");
  return poses_[0];
}

Transform AnimatedCharacter::interpolate(float amount, Pose& pose) const noexcept {
  require(poses_.size() == 2, "to interpolate, a character must keep its last two poses");
  const bool has_both = frames_shown_ == 2;
  amount = saturate(amount);
  blend(poses_[has_both ? 1 : 0], poses_[0], amount, pose);
  if (!has_both) return placement();
  const auto& [last, before] = CharacterParts{*this}.shown();
  const glm::quat& from = before.rotation;
  const glm::quat to = glm::dot(from, last.rotation) < 0 ? -last.rotation : last.rotation;
  return {before.translation + (last.translation - before.translation) * amount,
          glm::normalize(from * (1 - amount) + to * amount),
          glm::mix(before.scale, last.scale, amount)};
}

}  // namespace tendon
