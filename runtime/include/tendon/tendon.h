/** @file
 * The runtime for C, and for any language that calls C. Link the CMake target `tendon::c`.
 *
 * Each function does what its C++ namesake in tendon.hpp does. Only those that open, create, decode
 * or bind allocate, unless a function says otherwise. Meshes, masks, joints, channels and
 * parameters are indices; `find` returns TENDON_NONE for none. Names are UTF-8, and point into the
 * blob. No pointer may be NULL unless its function says so, or it is that of an array of no
 * elements.
 *
 * A call with a wrong argument changes nothing, and returns false, NULL, TENDON_NONE or zeros.
 * tendon_take_error() then says what was wrong. */

#ifndef TENDON_H
#define TENDON_H

#include "tendon/c/animator.h"
#include "tendon/c/animator_graph.h"
#include "tendon/c/asset.h"
#include "tendon/c/base.h"
#include "tendon/c/character.h"
#include "tendon/c/clip.h"
#include "tendon/c/crowd.h"
#include "tendon/c/gpu.h"
#include "tendon/c/ik.h"
#include "tendon/c/matching.h"
#include "tendon/c/mesh.h"
#include "tendon/c/playback.h"
#include "tendon/c/pose.h"
#include "tendon/c/retarget.h"
#include "tendon/c/skinning.h"

#endif
