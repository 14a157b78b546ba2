/** @file
 * After the pose: IK, foot locking and springs. Positions and directions are in model space. A
 * direction or a rotation that is all zeros is not given. Each `weight` goes from 0, which leaves
 * the pose alone, to 1. */

#ifndef TENDON_C_IK_H
#define TENDON_C_IK_H

#include "tendon/c/base.h"

/** An arm or a leg. Each joint is below the one before. */
typedef struct TendonLimb {
  size_t root;
  size_t middle;
  size_t end;
} TendonLimb;

/** Bends a limb so that its end is at a target; see tendon::TwoBoneIk. */
typedef struct TendonTwoBoneIk {
  TendonLimb limb;
  float target[3];
  bool has_pole;
  float pole[3];  /**< A position that the middle joint bends towards. */
  float softness; /**< The share of the limb's length over which it eases into being straight. */
  float end_rotation[4]; /**< How the end should lie: x, y, z, w. */
} TendonTwoBoneIk;

/** Returns whether the end reached the target. */
TENDON_API bool tendon_solve_two_bone(const TendonTwoBoneIk* ik, float weight, TendonPose* pose);

/** One of the joints that turn to aim. If `share` and `max_angle` are both 0, they are 1 and pi. */
typedef struct TendonAimLink {
  size_t joint;
  float share;     /**< Of the turn that is still needed when this joint's turn comes. */
  float max_angle; /**< The most that it turns, in radians. */
  float hinge[3];  /**< An axis in the rest pose, to which its turning is held. */
} TendonAimLink;

/** Points a ray that the chain's last joint carries; see tendon::AimIk. */
typedef struct TendonAimIk {
  const TendonAimLink* chain; /**< From the top down. */
  size_t link_count;
  float target[3];
  float forward[3]; /**< The ray's direction in the rest pose. Without it, +Z. */
  float offset[3];  /**< From the last joint to the ray's start, in the rest pose. */
  float up[3];      /**< With it, joints never roll. */
} TendonAimIk;

/** Returns whether the ray goes through the target. */
TENDON_API bool tendon_solve_aim(const TendonAimIk* ik, float weight, TendonPose* pose);

/** One of the joints of a chain. Its limits are angles from its rest pose, in radians. */
typedef struct TendonChainLink {
  size_t joint;
  float max_angle; /**< In any direction or, with a hinge, about that. */
  float hinge[3];  /**< An axis in the rest pose. */
  float min_angle; /**< About the hinge. */
} TendonChainLink;

/** Bends a chain, such as a tail, within its limits; see tendon::ChainIk. */
typedef struct TendonChainIk {
  const TendonChainLink* chain; /**< From the top down. */
  size_t link_count;
  size_t end; /**< Below the last of them. */
  float target[3];
  int most_passes; /**< Over the chain. 0 is the default, 32. */
} TendonChainIk;

/** Returns whether the end came to the target. Here and elsewhere, a list of more than 64 joints,
 * feet or poses borrows from the pose's allocator for the length of the call. */
TENDON_API bool tendon_solve_chain(const TendonChainIk* ik, float weight, TendonPose* pose);

/** A leg, and the ground that the game found under it; see tendon::Foot. */
typedef struct TendonFoot {
  TendonLimb leg;
  float ground_height;    /**< The floor that was animated on is at 0. */
  float ground_normal[3]; /**< With it, the foot tilts to match the slope. */
  bool has_pole;
  float pole[3];
} TendonFoot;

/** Moves the pelvis to the lowest foot's ground, and each foot onto its own. Returns whether every
 * foot reached it. */
TENDON_API bool tendon_solve_feet(size_t pelvis, const TendonFoot* feet, size_t count, float weight,
                                  TendonPose* pose);

/** One foot, and what it remembers; see tendon::FootLock. A plain value: copy it to roll back. */
typedef struct TendonFootLock {
  TendonLimb leg;
  size_t sole;    /**< What stays put: the toe, or the leg's end. */
  size_t contact; /**< The channel that is above a half while the foot is planted. */
  float most_distance;
  float release_seconds;
  bool is_planted; /**< After a teleport, clear this and `offset`. */
  float place[3];
  float offset[3];
} TendonFootLock;

/** A lock with the default settings. */
TENDON_API TendonFootLock tendon_foot_lock(const TendonLimb* leg, size_t sole, size_t contact);
/** Moves time on, and bends the leg so that a planted sole does not slide. */
TENDON_API bool tendon_solve_foot_lock(TendonFootLock* lock, float seconds,
                                       const TendonMatrix3x4* world_from_model, TendonPose* pose);

/** One character's hair, tails and strips of cloth. */
typedef struct TendonSprings TendonSprings;

/** An asset without springs gives an object that does nothing. */
TENDON_API TendonSprings* tendon_springs_create(const TendonAsset* asset,
                                                const TendonAllocator* allocator);
/** Frees them. Does nothing for NULL. */
TENDON_API void tendon_springs_destroy(TendonSprings* springs);
/** Makes `to` the same as `from`, which is of the same blob, for a rollback. */
TENDON_API bool tendon_springs_copy(const TendonSprings* from, TendonSprings* to);
/** How many joints swing. */
TENDON_API size_t tendon_springs_size(const TendonSprings* springs);
/** Starts again from the next pose, at rest. Call it after a teleport. */
TENDON_API bool tendon_springs_reset(TendonSprings* springs);
/** Moves time on, and turns those joints of a freshly sampled pose. Call it after IK. */
TENDON_API bool tendon_springs_update(TendonSprings* springs, float seconds,
                                      const TendonMatrix3x4* world_from_model, TendonPose* pose);

/** A shape to draw, in a joint's space. */
typedef struct TendonJointCapsule {
  size_t joint;
  float from[3];
  float to[3];
  float radius;
} TendonJointCapsule;

/** Gives the bone of the asset's spring of this index. False past the last. */
TENDON_API bool tendon_spring_shape(const TendonAsset* asset, size_t index,
                                    TendonJointCapsule* shape);
/** Likewise for its colliders. */
TENDON_API bool tendon_collider_shape(const TendonAsset* asset, size_t index,
                                      TendonJointCapsule* shape);

#endif
