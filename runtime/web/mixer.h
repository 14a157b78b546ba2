/* The lists that the package's Mixer fills once, and that mixer.c then works through in each frame.
 * `model` is always each joint's matrix in model space, and then the identity. */

#ifndef TENDON_WEB_MIXER_H
#define TENDON_WEB_MIXER_H

#include <tendon/tendon.h>

/** How a node's local transform is found. */
typedef enum TendonWebWay {
  kTendonCopied,    /**< It is the joint's, with its translation times `unit`. */
  kTendonWrapped,   /**< It is `before`, times the joint's, times `after`. */
  kTendonReparented /**< The same, with the joint's taken from `above`, which is not its parent. */
} TendonWebWay;

/** An object of three.js that follows a joint. */
typedef struct TendonWebNode {
  TendonTransform local; /**< The result. */
  bool has_moved;        /**< Whether its translation differs from the last. */
  bool has_turned;
  bool has_grown;
  size_t joint;
  TendonWebWay way;
  float unit;
  size_t above;
  TendonMatrix3x4 before;
  TendonMatrix3x4 after;
} TendonWebNode;

/** A box in a joint's space, around the vertices that the joint moves. */
typedef struct TendonWebBox {
  size_t joint;
  float centre[3];
  float extents[3];
} TendonWebBox;

#endif
