#include "frame/batch.hpp"

#include "base/axes.hpp"
#include "base/matrices.hpp"
#include "blob/limits.hpp"
#include "frame/slope.hpp"
#include "ik/goals.hpp"

namespace tendon {
namespace {

/// In lengths of the leg. A ground that is further up or down is a wall, or beyond a ledge.
constexpr float kHighestStep = 0.5F;
/// In lengths of the leg for each second. A foot takes about a tenth of a second over a stair's
/// edge, and still keeps to a slope of 30 degrees in a run.
constexpr float kFastestLift = 3;

/// An axis that is scaled to nothing gives 0.
glm::vec3 vector_in_model(const Transform& placement, const glm::vec3& vector) {
  const glm::vec3 turned = glm::conjugate(placement.rotation) * vector;
  if (placement.scale == glm::vec3{1}) return turned;
  const glm::vec3 scaled = turned / placement.scale;
  return is_finite(scaled) ? within_range(scaled) : glm::vec3{0};
}

std::size_t quads_of(const Skeleton& skeleton) {
  return (skeleton.joint_count() + kernels::PoseBatch::kQuad - 1) / kernels::PoseBatch::kQuad;
}

std::size_t spring_floats_of(const Asset& asset) {
  const auto* springs = format::find_section<format::Springs>(data_of(asset));
  const auto* centres = format::find_section<format::SpringCentres>(data_of(asset));
  return springs != nullptr ? kernels::SpringLayout{*springs, centres}.size() : 0;
}

}  // namespace

FrameScratch::FrameScratch(const Asset& asset, std::pmr::memory_resource* memory)
    : skin_{asset.skin()},
      scratch_{asset.skeleton(), memory},
      poses_{memory},
      joints_(quads_of(asset.skeleton()) * kernels::PoseBatch::kQuadFloats / format::kLanes,
              memory),
      joint_flags_(quads_of(asset.skeleton()), memory),
      springs_(spring_floats_of(asset), memory) {
  poses_.reserve(format::kLanes);
  while (poses_.size() < format::kLanes) poses_.emplace_back(asset.skeleton(), memory);
}

CharacterBatch::CharacterBatch(const Frame& frame, FrameScratch& scratch, GroundFinder find_ground)
    : frame_{frame},
      scratch_{scratch},
      find_ground_{find_ground},
      skin_{frame.skin ? frame.skin : scratch.skin_},
      palette_size_{runs(FrameStage::kPalette) && !frame.palettes.empty() ? skin_.palette_size()
                                                                          : 0},
      capacity_{kernels::solver_lanes()} {
  lanes_.transposed = reinterpret_cast<float*>(scratch.joints_.data());
  lanes_.quad_flags = scratch.joint_flags_.data();
}

Pose& CharacterBatch::add(const CharacterParts& character, std::size_t index) {
  if (lanes_.size == capacity_ || (lanes_.size > 0 && !character.is_like(characters_[0]))) finish();
  AnimatedCharacter& own = character.character();
  const std::size_t lane = lanes_.size++;
  require(character.kept_poses() > 0 || (runs(FrameStage::kSample) && runs(FrameStage::kPalette)),
          "a character that keeps no pose must run from kSample to kPalette in one call");
  Pose& pose = character.kept_poses() > 0 ? own.pose() : scratch_.poses_[lane];
  require_skeleton(pose, key_of(scratch_.poses_[0]));
  pose.set_active_joints(own.detail().active_joints);
  characters_[lane] = character;
  indices_[lane] = index;
  poses_[lane] = &pose;
  lanes_.poses[lane] = floats_of(pose);
  world_from_model_[lane] =
      matrix_of({.rotation = placement(lane).rotation, .scale = placement(lane).scale});
  return pose;
}

void CharacterBatch::finish() {
  if (lanes_.size == 0) return;
  const AnimatedCharacter& first = characters_[0].character();
  lanes_.skeleton = &data_of(first.asset().skeleton());
  lanes_.active_joints = poses_[0]->active_joints();
  std::ranges::fill(scratch_.joint_flags_, 0);
  const CharacterDetail& detail = first.detail();
  if (detail.has_feet && runs(FrameStage::kLockFeet)) lock_feet();
  if (detail.has_feet && runs(FrameStage::kLegs)) bend_legs();
  if (detail.has_gazes && runs(FrameStage::kGazes)) aim_gazes();
  if (detail.has_hands && runs(FrameStage::kHands)) reach_with_hands();
  if (detail.has_springs && runs(FrameStage::kSprings)) swing_springs();
  if (palette_size_ > 0) write_palettes();
  lanes_.size = 0;
}

glm::vec3 CharacterBatch::place_in_model(std::size_t lane, const glm::vec3& place) const {
  const BodyState& body = characters_[lane].body();
  return vector_in_model(body.placement,
                         within_range(place - body.placement.translation - body.remainder));
}

void CharacterBatch::lock_feet() {
  for (std::size_t foot = 0; foot < ik().feet.count; ++foot) {
    const auto& [leg, sole, contact, most_distance, release_seconds] = ik().feet[foot];
    PerLane<kernels::FootHold> holds;
    PerLane<kernels::FootStance> stances;
    for (std::size_t lane = 0; lane < lanes_.size; ++lane)
      holds[lane] = characters_[lane].feet()[foot].hold;
    kernels::hold_foot(lanes_, {limb_of(leg), sole, contact, most_distance, release_seconds},
                       frame_.seconds, world_from_model_.data(), holds.data(), stances.data());
    for (std::size_t lane = 0; lane < lanes_.size; ++lane) {
      FootState& state = characters_[lane].feet()[foot];
      // Only a pose beyond what floats can hold fails this.
      const bool is_sound = is_finite(holds[lane].place + stances[lane].ankle);
      state.hold = is_sound ? holds[lane] : kernels::FootHold{};
      state.stance = is_sound ? stances[lane] : kernels::FootStance{};
    }
  }
}

void CharacterBatch::follow_ground(std::size_t lane, std::size_t foot) {
  AnimatedCharacter& character = characters_[lane].character();
  FootState& state = characters_[lane].feet()[foot];
  if (find_ground_)
    character.set_ground(foot, find_ground_(character.foot_position(foot), indices_[lane]));
  float wanted = 0;
  float highest = kHighestStep * state.leg_length;
  if (state.has_ground != 0) {
    const int up = lanes_.skeleton->key.up == UpAxis::kY ? 1 : 2;
    glm::vec3 under = state.stance.ankle;
    under[up] = state.ground.height - placement(lane).translation[up];
    wanted = vector_in_model(placement(lane), within_range(under))[up];
    if (ik().feet.count > 2) {  // The ends of a long body are far up and down a slope.
      under[up] = 0;
      highest +=
          kSteepestSlope * glm::length(vector_in_model(placement(lane), within_range(under)));
    }
  }
  if (!(std::abs(wanted) <= highest)) {
    wanted = 0;
    state.ground.normal = glm::vec3{0};
  }
  const float most = kFastestLift * std::abs(state.leg_length) * frame_.seconds;
  state.lift =
      state.has_lift != 0 ? std::clamp(wanted, state.lift - most, state.lift + most) : wanted;
  state.has_lift = 1;
}

inline glm::vec3 CharacterBatch::ground_normal(std::size_t lane, std::size_t foot) const {
  const FootState& state = characters_[lane].feet()[foot];
  if (state.has_ground == 0) return glm::vec3{0};
  // A normal goes by the inverse of the transpose.
  return glm::conjugate(placement(lane).rotation) * within_range(state.ground.normal) *
         placement(lane).scale;
}

void CharacterBatch::bend_legs() {
  const std::size_t feet = ik().feet.count;
  if (feet == 0) return;
  for (std::size_t lane = 0; lane < lanes_.size; ++lane) {
    for (std::size_t foot = 0; foot < feet; ++foot) follow_ground(lane, foot);
  }
  PerLane<float> lowest{};
  if (ik().pelvis != format::kNone) {
    if (feet > 2) return tilt_and_bend_legs();
    for (std::size_t lane = 0; lane < lanes_.size; ++lane)
      lowest[lane] = std::ranges::min(characters_[lane].feet(), {}, &FootState::lift).lift;
    kernels::lift(lanes_, ik().pelvis, lowest.data());
  }
  const glm::vec3 up = up_vector(lanes_.skeleton->key.up);
  for (std::size_t foot = 0; foot < feet; ++foot) {
    PerLane<kernels::LegGoal> goals;
    for (std::size_t lane = 0; lane < lanes_.size; ++lane) {
      const FootState& state = characters_[lane].feet()[foot];
      goals[lane] = {state.stance.shift + up * (state.lift - lowest[lane]),
                     ground_normal(lane, foot),
                     {},
                     false};
    }
    kernels::bend_leg(lanes_, limb_of(ik().feet[foot].leg), 1, true, goals.data());
  }
}

// The body tilts with the ground, and is lowered until each hip is no higher above its foot than it
// was animated. The legs then bring the ankles back from where the body took them.
void CharacterBatch::tilt_and_bend_legs() {
  const std::size_t feet = ik().feet.count;
  const glm::vec3 up = up_vector(lanes_.skeleton->key.up);
  PerLane<kernels::RigidMove> moves{};
  std::array<PerLane<kernels::LegGoal>, kMaxIkParts> goals;
  for (std::size_t lane = 0; lane < lanes_.size; ++lane) {
    const auto place_of = [&](JointId joint) {
      return model_from_joint(*poses_[lane], joint).translation();
    };
    std::array<LegOnGround, kMaxIkParts> legs;
    for (std::size_t foot = 0; foot < feet; ++foot) {
      const format::IkLimb& leg = ik().feet[foot].leg;
      legs[foot] = {place_of(leg.root), place_of(leg.end), characters_[lane].feet()[foot].lift,
                    ground_normal(lane, foot)};
    }
    const BodyTilt tilt = tilt_on_ground(std::span{legs}.first(feet), up);
    float rise = std::numeric_limits<float>::infinity();
    for (const LegOnGround& leg : std::span{legs}.first(feet))
      rise = std::min(rise, leg.height - glm::dot(tilt.shift_of(leg.hip), up));
    const glm::quat& q = tilt.rotation;
    moves[lane] = {{q.x, q.y, q.z, q.w}, tilt.shift_of(place_of(ik().pelvis)) + up * rise};
    for (std::size_t foot = 0; foot < feet; ++foot) {
      const LegOnGround& leg = legs[foot];
      const glm::vec3 locked = characters_[lane].feet()[foot].stance.shift;
      // The foot has tilted with the body already, so it is given what is left of its slope.
      const glm::vec3 normal = glm::conjugate(q) * (leg.normal == glm::vec3{0} ? up : leg.normal);
      goals[foot][lane] = {
          locked + up * (leg.height - rise) - tilt.shift_of(leg.ankle), normal, {}, false};
    }
  }
  kernels::move(lanes_, ik().pelvis, moves.data());
  for (std::size_t foot = 0; foot < feet; ++foot)
    kernels::bend_leg(lanes_, limb_of(ik().feet[foot].leg), 1, true, goals[foot].data());
}

void CharacterBatch::aim_gazes() {
  for (std::size_t index = 0; index < ik().gazes.count; ++index) {
    PerLane<kernels::Goal> goals;
    bool is_wanted = false;
    for (std::size_t lane = 0; lane < lanes_.size; ++lane) {
      const auto& [target, weight] = characters_[lane].gazes()[index];
      goals[lane] = {place_in_model(lane, target), saturate(weight)};
      is_wanted |= weight > 0;
    }
    if (!is_wanted) continue;
    const format::IkGaze& gaze = ik().gazes[index];
    std::array<AimLink, kMaxIkParts> links;
    std::ranges::transform(gaze.links, links.begin(), [](const format::IkLink& link) {
      return AimLink{link.joint, link.share, link.max_angle,
                     link.hinge != glm::vec3{0} ? std::optional{link.hinge} : std::nullopt};
    });
    AimIk aim{
        .chain = {links.data(), gaze.links.count}, .forward = gaze.forward, .offset = gaze.offset};
    if (gaze.keeps_level != 0) aim.up = up_vector(lanes_.skeleton->key.up);
    kernels::aim(lanes_, aim, goals.data());
  }
}

void CharacterBatch::reach_with_hands() {
  for (std::size_t hand = 0; hand < ik().hands.count; ++hand) {
    PerLane<kernels::LimbGoal> goals;
    for (std::size_t lane = 0; lane < lanes_.size; ++lane) {
      const HandState& state = characters_[lane].hands()[hand];
      goals[lane] = {};
      if (!(state.weight > 0)) continue;
      const glm::quat q = glm::conjugate(placement(lane).rotation) * state.rotation;
      goals[lane] = {place_in_model(lane, state.position),
                     place_in_model(lane, state.pole),
                     {q.x, q.y, q.z, q.w},
                     saturate(state.weight),
                     state.has_pole != 0,
                     glm::dot(q, q) > 0};
    }
    kernels::reach(lanes_, limb_of(ik().hands[hand].arm), ik().hands[hand].softness, goals.data());
  }
}

void CharacterBatch::swing_springs() {
  if (!characters_[0].springs().exists()) return;
  const kernels::SpringLayout layout = characters_[0].springs().layout();
  PerLane<float*> states{};
  for (std::size_t lane = 0; lane < lanes_.size; ++lane)
    states[lane] = characters_[lane].springs().floats().data();
  if (layout.size() <= scratch_.springs_.size()) {
    return kernels::swing(lanes_, layout, frame_.seconds, world_from_model_.data(), states.data(),
                          reinterpret_cast<float*>(scratch_.springs_.data()));
  }
  for (std::size_t lane = 0; lane < lanes_.size; ++lane) {
    kernels::swing(kernels::alone(*lanes_.skeleton, lanes_.poses[lane], lanes_.active_joints),
                   layout, frame_.seconds, &world_from_model_[lane], &states[lane], nullptr);
  }
}

void CharacterBatch::write_palettes() {
  PaletteBatch palettes{skin_, scratch()};
  for (std::size_t lane = 0; lane < lanes_.size; ++lane) {
    for (int axis = 0; axis < 3; ++axis)
      world_from_model_[lane].rows[axis].w = placement(lane).translation[axis];
    palettes.add(*poses_[lane], world_from_model_[lane],
                 &frame_.palettes[indices_[lane] * palette_size_]);
  }
  palettes.flush();
}

}  // namespace tendon
