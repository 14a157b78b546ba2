#pragma once

/// @file
/// Some of glm's switches change how its types are stored, built or passed to a function. A program
/// that set one would exchange garbage with a Tendon that was compiled without it. So each of those
/// stops the build here, and all others are free to use.

#include <cstddef>
#include <glm/ext/quaternion_float.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <type_traits>

static_assert(sizeof(glm::vec3) == 12 && alignof(glm::vec4) == 4,
              "Tendon needs glm's packed types: do not define GLM_FORCE_DEFAULT_ALIGNED_GENTYPES");

static_assert(
    offsetof(glm::quat, x) == 0,
    "Tendon needs quaternions stored as x, y, z, w: do not define GLM_FORCE_QUAT_DATA_WXYZ");

// Before glm 1.0 this switch does nothing. Since then, it reorders the constructor's arguments.
#if defined(GLM_FORCE_QUAT_DATA_XYZW) && GLM_VERSION_MAJOR >= 1
#error "Tendon needs glm::quat{w, x, y, z}: do not define GLM_FORCE_QUAT_DATA_XYZW"
#endif

// Before glm 1.0 this switch gives every type a copy constructor of its own, which keeps it out of
// registers. Since then it changes only the default constructor, which matters only to MSVC.
static_assert(std::is_trivially_copy_constructible_v<glm::vec3>,
              "Tendon needs plain vectors: do not define GLM_FORCE_CTOR_INIT, or use glm 1.0");
#if defined(GLM_FORCE_CTOR_INIT) && defined(_MSC_VER)
#error "Tendon needs plain vectors: do not define GLM_FORCE_CTOR_INIT"
#endif

// With GLM_FORCE_INTRINSICS, or with MSVC, this switch makes swizzles members of each vector, which
// is then passed in other registers. Otherwise they are functions, and harmless.
#if GLM_CONFIG_SWIZZLE == GLM_SWIZZLE_OPERATOR
#error "Tendon needs vectors without swizzle members: do not define GLM_FORCE_SWIZZLE"
#endif
