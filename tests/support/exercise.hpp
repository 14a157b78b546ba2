#pragma once

#include "tendon/asset.hpp"

namespace tendon::test {

/// Calls everything in the runtime that reads the asset. Returns whether no result was a NaN.
bool exercise(const Asset& asset);

/// Restores the bytes into the asset's animator and into its character, and plays whichever takes
/// them. Returns whether no result was a NaN, and each later save could be restored.
bool exercise_save(const Asset& asset, std::span<const std::byte> saved);

/// Only the part of that which searches and steers its motion database.
bool exercise_matching(const Asset& asset);

}  // namespace tendon::test
