#pragma once

/// @file
/// The whole runtime. Unless its declaration says otherwise, no function allocates, locks, throws
/// or keeps state, so any thread may call it. Bad data is an `Error` from `Asset::open`. Misuse,
/// such as a pose of another skeleton or a short buffer, aborts at the call with a message.
///
/// No number spoils a later frame. A time step, speed, place, direction or rotation that is
/// infinite or a NaN is ignored, and the misuse handler is told. A weight or a position in a blend
/// space is brought within its range, and a NaN counts as 0. A parameter keeps its value for a NaN.

#include "tendon/animator.hpp"
#include "tendon/animator_graph.hpp"
#include "tendon/asset.hpp"
#include "tendon/blend.hpp"
#include "tendon/blend_space.hpp"
#include "tendon/character.hpp"
#include "tendon/clip_overrides.hpp"
#include "tendon/crowd.hpp"
#include "tendon/determinism.hpp"
#include "tendon/foot_lock.hpp"
#include "tendon/gpu.hpp"
#include "tendon/ik.hpp"
#include "tendon/inertializer.hpp"
#include "tendon/limits.hpp"
#include "tendon/misuse.hpp"
#include "tendon/motion_matcher.hpp"
#include "tendon/owned_clip.hpp"
#include "tendon/palette.hpp"
#include "tendon/playback.hpp"
#include "tendon/retarget.hpp"
#include "tendon/sample.hpp"
#include "tendon/skeleton_map.hpp"
#include "tendon/skinning.hpp"
#include "tendon/springs.hpp"
