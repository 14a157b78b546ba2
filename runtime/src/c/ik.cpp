#include "c/checks.hpp"
#include "ik/limb.hpp"

namespace tendon::c {
namespace {

constexpr const char* kCannotTurn = "no joint of the chain can turn, since each max_angle is 0";

bool hangs_from(size_t top, size_t joint, const TendonPose* pose) {
  return is_joint(top, pose) && is_joint(joint, pose) &&
         accept(is_below(joint, top, pose->value.skeleton()),
                "a joint of the chain is not below the one before it");
}

bool is_limb_of(const TendonPose* pose, const TendonLimb& limb) {
  return hangs_from(limb.root, limb.middle, pose) && hangs_from(limb.middle, limb.end, pose);
}

template <class Link>
bool is_chain_of(const TendonPose* pose, const Link* links, size_t count) {
  if (!accept(count > 0, "a chain needs at least one joint") || !are_given(links) ||
      !is_joint(links[0].joint, pose))
    return false;
  for (size_t link = 1; link < count; ++link) {
    if (!hangs_from(links[link - 1].joint, links[link].joint, pose)) return false;
  }
  return true;
}

Limb to_limb(const TendonLimb& limb) {
  return {static_cast<JointId>(limb.root), static_cast<JointId>(limb.middle),
          static_cast<JointId>(limb.end)};
}

bool give(const std::optional<JointCapsule>& found, TendonJointCapsule& shape) {
  if (!found) return false;
  const auto& [joint, from, to, radius] = *found;
  shape = {joint, {from.x, from.y, from.z}, {to.x, to.y, to.z}, radius};
  return true;
}

}  // namespace

extern "C" {

bool tendon_solve_two_bone(const TendonTwoBoneIk* ik, float weight, TendonPose* pose) {
  if (!are_given(ik) || !is_limb_of(pose, ik->limb)) return false;
  return solve(
      TwoBoneIk{to_limb(ik->limb), to_vec3(ik->target), position_if(ik->has_pole, ik->pole),
                ik->softness, weight, rotation_of(ik->end_rotation)},
      pose->value);
}

bool tendon_solve_aim(const TendonAimIk* ik, float weight, TendonPose* pose) {
  if (!are_given(ik) || !is_chain_of(pose, ik->chain, ik->link_count)) return false;
  const Converted<AimLink> chain{
      ik->chain, ik->link_count, &pose->memory, [](const TendonAimLink& link) {
        const AimLink usual{.joint = static_cast<JointId>(link.joint),
                            .hinge = direction_of(link.hinge)};
        if (link.share == 0 && link.max_angle == 0) return usual;
        return AimLink{usual.joint, link.share, link.max_angle, usual.hinge};
      }};
  const auto can_turn = [](const AimLink& link) { return link.max_angle != 0; };
  return chain && accept(std::ranges::any_of(chain.span(), can_turn), kCannotTurn) &&
         solve(AimIk{chain.span(), to_vec3(ik->target),
                     direction_of(ik->forward).value_or(AimIk{}.forward), to_vec3(ik->offset),
                     weight, direction_of(ik->up)},
               pose->value);
}

bool tendon_solve_chain(const TendonChainIk* ik, float weight, TendonPose* pose) {
  if (!are_given(ik) || !is_chain_of(pose, ik->chain, ik->link_count) ||
      !hangs_from(ik->chain[ik->link_count - 1].joint, ik->end, pose))
    return false;
  const Converted<ChainLink> chain{
      ik->chain, ik->link_count, &pose->memory, [](const TendonChainLink& link) {
        return ChainLink{static_cast<JointId>(link.joint), link.max_angle, direction_of(link.hinge),
                         link.min_angle};
      }};
  const auto can_turn = [](const ChainLink& link) {
    return link.max_angle != 0 || link.min_angle != 0;
  };
  return chain && accept(std::ranges::any_of(chain.span(), can_turn), kCannotTurn) &&
         solve(ChainIk{chain.span(), static_cast<JointId>(ik->end), to_vec3(ik->target), weight,
                       ik->most_passes != 0 ? ik->most_passes : ChainIk{}.most_passes},
               pose->value);
}

bool tendon_solve_feet(size_t pelvis, const TendonFoot* feet, size_t count, float weight,
                       TendonPose* pose) {
  const auto is_sound = [&](const TendonFoot& foot) { return is_limb_of(pose, foot.leg); };
  if (!is_joint(pelvis, pose) || !is_array(feet, count) ||
      !std::all_of(feet, feet + count, is_sound))
    return false;
  const Converted<Foot> legs{feet, count, &pose->memory, [](const TendonFoot& foot) {
                               return Foot{to_limb(foot.leg), foot.ground_height,
                                           direction_of(foot.ground_normal),
                                           position_if(foot.has_pole, foot.pole)};
                             }};
  return legs && solve(FootIk{static_cast<JointId>(pelvis), legs.span(), weight}, pose->value);
}

TendonFootLock tendon_foot_lock(const TendonLimb* leg, size_t sole, size_t contact) {
  if (!are_given(leg)) return {};
  const FootLock defaults;
  return {*leg, sole, contact, defaults.most_distance, defaults.release_seconds, false, {}, {}};
}

bool tendon_solve_foot_lock(TendonFootLock* lock, float seconds,
                            const TendonMatrix3x4* world_from_model, TendonPose* pose) {
  if (!are_given(lock, world_from_model) || !is_limb_of(pose, lock->leg) ||
      !is_joint(lock->sole, pose) || !is_channel(lock->contact, pose->value.skeleton())) {
    return false;
  }
  FootLock foot{to_limb(lock->leg),
                static_cast<JointId>(lock->sole),
                static_cast<ChannelId>(lock->contact),
                lock->most_distance,
                lock->release_seconds,
                lock->is_planted,
                to_vec3(lock->place),
                to_vec3(lock->offset)};
  solve(foot, seconds, std::bit_cast<Matrix3x4>(*world_from_model), pose->value);
  lock->is_planted = foot.is_planted;
  std::memcpy(lock->place, &foot.place, sizeof lock->place);
  std::memcpy(lock->offset, &foot.offset, sizeof lock->offset);
  return true;
}

TendonSprings* tendon_springs_create(const TendonAsset* asset, const TendonAllocator* allocator) {
  if (!has_skeleton(asset)) return nullptr;
  return create<TendonSprings>(allocator, [&](Memory* memory) {
    return MadeFor<Springs, Asset>{Springs{asset->value, memory}, asset->value};
  });
}

void tendon_springs_destroy(TendonSprings* springs) { destroy(springs); }

bool tendon_springs_copy(const TendonSprings* from, TendonSprings* to) {
  if (!are_given(from, to) || !is_same_blob(from->value.origin, to->value.origin)) return false;
  to->value = from->value;
  return true;
}

size_t tendon_springs_size(const TendonSprings* springs) {
  return are_given(springs) ? springs->value.object.size() : 0;
}

bool tendon_springs_reset(TendonSprings* springs) {
  if (!are_given(springs)) return false;
  springs->value.object.reset();
  return true;
}

bool tendon_springs_update(TendonSprings* springs, float seconds,
                           const TendonMatrix3x4* world_from_model, TendonPose* pose) {
  if (!are_given(springs, world_from_model) ||
      !fits(pose, key_of(springs->value.origin.skeleton())))
    return false;
  springs->value.object.update(seconds, std::bit_cast<Matrix3x4>(*world_from_model), pose->value);
  return true;
}

bool tendon_spring_shape(const TendonAsset* asset, size_t index, TendonJointCapsule* shape) {
  return are_given(asset, shape) && give(spring_shape(asset->value, index), *shape);
}

bool tendon_collider_shape(const TendonAsset* asset, size_t index, TendonJointCapsule* shape) {
  return are_given(asset, shape) && give(collider_shape(asset->value, index), *shape);
}

}  // extern "C"
}  // namespace tendon::c
